//! The specs that need no directory.

use crate::generated::{
    contrl_v3, contrl_v4, security_v4, service_v1, service_v2, service_v3, service_v4,
};
use crate::spec::{MessageSpec, SegmentSpec};
use crate::syntax::Version;
use crate::tag::Tag;

macro_rules! specs {
    ($module:ident: $($spec:ident)*) => { &[$(&$module::$spec),*] };
}

pub(crate) static MESSAGES: [&MessageSpec; 4] = [
    &contrl_v4::CONTRL_SPEC,
    &contrl_v3::CONTRL_SPEC,
    &security_v4::AUTACK_SPEC,
    &security_v4::KEYMAN_SPEC,
];

/// The segments of versions 1 to 4, the most common first.
static SEGMENTS: [&[&SegmentSpec]; 4] = [
    specs!(service_v1: UNH_SPEC UNT_SPEC UNS_SPEC UNB_SPEC UNZ_SPEC UNG_SPEC UNE_SPEC TXT_SPEC),
    specs!(service_v2: UNH_SPEC UNT_SPEC UNS_SPEC UNB_SPEC UNZ_SPEC UNG_SPEC UNE_SPEC TXT_SPEC),
    specs!(service_v3: UNH_SPEC UNT_SPEC UNS_SPEC UNB_SPEC UNZ_SPEC UNG_SPEC UNE_SPEC TXT_SPEC),
    specs!(service_v4: UNH_SPEC UNT_SPEC UNS_SPEC UNB_SPEC UNZ_SPEC UNG_SPEC UNE_SPEC UGH_SPEC
        UGT_SPEC UNO_SPEC UNP_SPEC UIB_SPEC UIH_SPEC UIR_SPEC UIT_SPEC UIZ_SPEC USA_SPEC USB_SPEC
        USC_SPEC USD_SPEC USE_SPEC USF_SPEC USH_SPEC USL_SPEC USR_SPEC UST_SPEC USU_SPEC USX_SPEC
        USY_SPEC),
];

pub(crate) fn segment(version: Version, tag: Tag) -> Option<&'static SegmentSpec> {
    SEGMENTS.get(version as usize)?.iter().copied().find(|spec| spec.packed_tag == tag)
}

impl SegmentSpec {
    /// A service segment as version 4 has it. Those of the earlier versions fit into these.
    pub fn service(tag: &str) -> Option<&'static Self> {
        segment(Version::Four, Tag::new(tag.as_bytes()))
    }
}
