!> What the wrappers in volcube.f90 share: strings, sizes and errors. Compile it first.
module volcube_support
  use, intrinsic :: iso_c_binding
  implicit none
  private
  public :: outcome, c_texts, c_text, to_c_texts, from_c, wrong_size, has_failed

  !> `VC_ERROR_INVALID`, whose module comes after this one.
  integer, parameter :: invalid = 2

  !> What a C call gave back.
  type :: outcome
    integer(c_int32_t) :: status
    type(c_ptr) :: error
  contains
    procedure :: report
  end type

  !> An array of C strings. It points into itself, so it must be a target and must not be copied.
  type :: c_texts
    character(kind=c_char), allocatable :: letters(:, :)
    type(c_ptr), allocatable :: pointers(:)
    !> The array, and its first string. Both are null while it is empty.
    type(c_ptr) :: all = c_null_ptr, first = c_null_ptr
  end type

  interface
    type(c_ptr) function error_message(error) bind(c, name="vc_error_message")
      import
      type(c_ptr), value :: error
    end function
    subroutine error_free(error) bind(c, name="vc_error_free")
      import
      type(c_ptr), value :: error
    end subroutine
  end interface

contains

  !> As with Fortran's own statements, a failure stops the program unless the caller passed `stat`.
  recursive subroutine fail(status, message, stat, errmsg)
    integer, intent(in) :: status
    character(*), intent(in) :: message
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    if (.not. present(stat)) error stop "volcube: " // message
    stat = status
    if (present(errmsg)) errmsg = message
  end subroutine

  recursive subroutine report(this, stat, errmsg)
    class(outcome), intent(in) :: this
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    character(:), allocatable :: message
    if (present(stat)) stat = 0
    if (this%status == 0) return
    call from_c(error_message(this%error), message)
    call error_free(this%error)
    call fail(this%status, message, stat, errmsg)
  end subroutine

  pure logical function has_failed(stat)
    integer, intent(in), optional :: stat
    has_failed = .false.
    if (present(stat)) has_failed = stat /= 0
  end function

  recursive logical function wrong_size(name, found, wanted, stat, errmsg)
    character(*), intent(in) :: name
    integer, intent(in) :: found, wanted
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    character(64) :: sizes
    wrong_size = found /= wanted
    if (.not. wrong_size) return
    write (sizes, '(": has ", i0, " elements, not ", i0)') found, wanted
    call fail(invalid, name // trim(sizes), stat, errmsg)
  end function

  !> Less its trailing blanks.
  pure function c_text(text)
    character(*), intent(in) :: text
    character(kind=c_char) :: c_text(len(text) + 1)
    integer :: i
    c_text = c_null_char
    do i = 1, len_trim(text)
      c_text(i) = text(i:i)
    end do
  end function

  recursive subroutine to_c_texts(texts, out)
    character(*), intent(in) :: texts(:)
    type(c_texts), target, intent(out) :: out
    integer :: i
    allocate (out%letters(len(texts) + 1, size(texts)), out%pointers(size(texts)))
    do i = 1, size(texts)
      out%letters(:, i) = c_text(texts(i))
      out%pointers(i) = c_loc(out%letters(1, i))
    end do
    if (size(texts) == 0) return
    out%all = c_loc(out%pointers)
    out%first = out%pointers(1)
  end subroutine

  recursive subroutine from_c(start, text)
    type(c_ptr), intent(in) :: start
    character(:), allocatable, intent(out) :: text
    character(kind=c_char), pointer :: letters(:)
    integer :: length
    call c_f_pointer(start, letters, [huge(length)])
    length = 0
    do while (letters(length + 1) /= c_null_char)
      length = length + 1
    end do
    allocate (character(length) :: text)
    if (length > 0) text(:) = transfer(letters(:length), text)
  end subroutine
end module
