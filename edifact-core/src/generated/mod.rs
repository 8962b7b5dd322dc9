//! The specs of the built-in tables, which `cargo xtask codegen` writes. Their types are in
//! `edifact-runtime`.

#![allow(missing_docs)]

pub mod contrl_v3;
pub mod contrl_v4;
pub mod security_v4;
pub mod service_v1;
pub mod service_v2;
pub mod service_v3;
pub mod service_v4;
