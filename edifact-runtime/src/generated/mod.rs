//! What `cargo xtask codegen` writes from the built-in tables.

#![allow(missing_debug_implementations, unreachable_pub)]

/// CONTRL for syntax versions 1 to 3.
pub mod contrl_v3;
/// CONTRL for syntax version 4.
pub mod contrl_v4;
/// The service segments of ISO 9735:1988.
pub mod service_v1;
/// The service segments of the reprint of 1990.
pub mod service_v2;
/// The service segments of Amendment 1 of 1992.
pub mod service_v3;
/// The service segments of version 4, as ISO 9735-10:2002 has them.
pub mod service_v4;
