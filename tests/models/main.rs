//! The smile models, local vol, Hull-White, Vasicek and the market model, through the public interface.
#![allow(clippy::disallowed_methods)]

mod lmm;
mod local_vol;
mod markets;
mod prices;
mod short_rate_fits;
mod smiles;
