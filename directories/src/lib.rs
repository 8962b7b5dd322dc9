//! The table files and profiles that ship with the EDIFACT toolkit, embedded as text.
//!
//! Wherever the toolkit takes the path of a table or a profile, it also takes one of these names.

/// The built-in tables, as pairs of name and text.
pub const TABLES: &[(&str, &str)] = &[
    ("service-v1", include_str!("../tables/service-v1.txt")),
    ("service-v2", include_str!("../tables/service-v2.txt")),
    ("service-v3", include_str!("../tables/service-v3.txt")),
    ("service-v4", include_str!("../tables/service-v4.txt")),
    ("service-v4-2002", include_str!("../tables/service-v4-2002.txt")),
    ("security-v4", include_str!("../tables/security-v4.txt")),
    ("contrl-v3", include_str!("../tables/contrl-v3.txt")),
    ("contrl-v4", include_str!("../tables/contrl-v4.txt")),
    ("example-guide", include_str!("../tables/example-guide.txt")),
];

/// The built-in profiles, as pairs of name and text.
pub const PROFILES: &[(&str, &str)] = &[
    ("eancom", include_str!("../profiles/eancom.profile")),
    ("finance", include_str!("../profiles/finance.profile")),
];
