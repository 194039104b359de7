using System;
using System.Collections.Generic;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;

namespace Volcube
{
    /// <summary>Values by key. Each is text, a number, a bool or a DateTime, and means the same in any culture.</summary>
    public sealed class Fields : Dictionary<string, object> { }

    // .NET's values as the C ABI takes them, and back.
    internal static class Interop
    {
        private static readonly DateTime Epoch = new DateTime(1899, 12, 30);
        private static readonly Encoding StrictUtf8 = new UTF8Encoding(false, true);

        public static T Given<T>(T value, string name) where T : class => value ?? throw new ArgumentNullException(name);

        public static T[] Sized<T>(T[] array, int n, string name)
        {
            if (Given(array, name).Length == n) return array;
            throw new ArgumentException($"It has {array.Length} elements, not {n}.", name);
        }

        public static UIntPtr Size(int size, string name)
        {
            if (size >= 0) return (UIntPtr)size;
            throw new ArgumentOutOfRangeException(name, size, "It is negative.");
        }

        public static int Serial(DateTime date) => (date.Date - Epoch).Days;

        public static DateTime Date(int serial) => Epoch.AddDays(serial);

        public static byte[] Utf8(string text, string name)
        {
            if (Given(text, name).IndexOf('\0') >= 0) throw new ArgumentException("It holds a null character.", name);
            return StrictUtf8.GetBytes(text + "\0");
        }

        public static byte[] Field(object value, string name) => Utf8(Written(Given(value, name), name), name);

        private static string Written(object value, string name)
        {
            CultureInfo invariant = CultureInfo.InvariantCulture;
            if (value is string) return (string)value;
            if (value is bool) return (bool)value ? "true" : "false";
            if (value is DateTime) return ((DateTime)value).ToString("yyyy-MM-dd", invariant);
            // The format R loses the last bit of some numbers on .NET Framework.
            if (value is double) return ((double)value).ToString("G17", invariant);
            if (value is int || value is long || value is decimal) return Convert.ToString(value, invariant);
            throw new ArgumentException($"A {value.GetType().Name} is not text, a number, a bool or a DateTime.", name);
        }

        public static string Text(IntPtr start)
        {
            int length = 0;
            while (Marshal.ReadByte(start, length) != 0) length++;
            var bytes = new byte[length];
            Marshal.Copy(start, bytes, 0, length);
            return StrictUtf8.GetString(bytes);
        }
    }
}
