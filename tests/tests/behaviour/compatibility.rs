//! What users stored with a release. The files under `compatibility/` are never regenerated.

use edifact_runtime::json::MapWriter;
use edifact_runtime::map::{Map, Mapper};
use edifact_runtime::{
    Directories, Header, Profile, ReadOptions, Reader, WriteOptions, from_str, json, to_string,
};
use tests::{INVOICE, findings, guide_directories, refusal, rules};

#[path = "../../compatibility/0.1/packing.rs"]
#[allow(unreachable_pub)]
mod packing;

const LIST: &str = "UNH+1+PACKNG:1:1:ZZ'ZPK+BOX+2'ZWT+1.5:KGM'DTM+1:20260308:102'ZMK+A::C'UNT+6+1'";

#[test]
fn generated_code_still_compiles_and_works() {
    let list: packing::Packng = from_str(LIST).unwrap();
    assert_eq!(list.sg1_zpk[0].zpk.kind, packing::codes::Kind::BOX);
    assert_eq!(list.sg1_zpk[0].zmk.as_ref().unwrap().marks.mark.get(2).unwrap(), "C");
    let day = list.sg1_zpk[0].dtm.as_ref().unwrap().to_time::<jiff::civil::Date>();
    assert_eq!(day, Ok(jiff::civil::date(2026, 3, 8)));
    assert_eq!(to_string(&list).unwrap(), LIST);
    let json = serde_json::to_string(&list).unwrap();
    assert_eq!(serde_json::from_str::<packing::Packng>(&json).unwrap(), list);
}

#[test]
fn generated_code_still_has_its_profile_even_in_a_segment_alone() {
    let other_unit = from_str::<packing::Packng>(&LIST.replace("KGM", "LBR"));
    assert_eq!(refusal(other_unit), ["profile-code"]);
    assert_eq!(refusal(from_str::<packing::packng::ZwtInSg1>("ZWT+1.5'")), ["profile-required"]);
    assert_eq!(
        refusal(from_str::<packing::packng::ZpkInSg1>("ZPK+BOX++A'")),
        ["profile-forbidden"]
    );
}

#[test]
fn a_table_and_a_profile_still_load() {
    let directories = Directories::new();
    directories.add("compatibility/0.1/packing.txt").unwrap();
    let profile = Profile::open("compatibility/0.1/packing.profile").unwrap();
    let options = ReadOptions::new().directories(directories).profile(profile);
    assert_eq!(rules(&findings(LIST, &options)), ["missing-envelope"]);
    assert_eq!(
        rules(&findings(LIST.replace("KGM", "LBR"), &options)),
        ["missing-envelope", "profile-code"]
    );
}

#[test]
fn json_still_reads() {
    let (line, mut out) = (include_str!("../../compatibility/0.1/invoice.json"), Vec::new());
    let options = WriteOptions::new().lines(true).directories(guide_directories());
    assert!(json::read_messages(line.as_bytes(), &mut out, &options, drop).unwrap());
    assert_eq!(String::from_utf8(out).unwrap(), INVOICE);
}

#[path = "../../compatibility/0.2/packing.rs"]
#[allow(unreachable_pub)]
mod packing_by_macros;

#[path = "../../compatibility/0.2/invoice.rs"]
#[allow(unreachable_pub)]
mod mapped;

#[test]
fn generated_code_that_calls_the_runtimes_macros_still_works() {
    let list: packing_by_macros::Packng = from_str(LIST).unwrap();
    assert_eq!(list.sg1_zpk[0].zpk.kind, packing_by_macros::codes::Kind::BOX);
    assert_eq!(to_string(&list).unwrap(), LIST);
    let other_unit = from_str::<packing_by_macros::Packng>(&LIST.replace("KGM", "LBR"));
    assert_eq!(refusal(other_unit), ["profile-code"]);
}

#[test]
fn a_map_its_json_and_its_structs_still_agree() {
    let map = Map::open("compatibility/0.2/invoice.map").unwrap();
    let (stored, mut line) = (include_str!("../../compatibility/0.2/invoice.json"), Vec::new());
    let reader = Reader::with_options(INVOICE.as_bytes(), &tests::with_guide());
    json::write_rows(&mut Mapper::new(&map), reader, &mut line, drop).unwrap();
    assert_eq!(String::from_utf8(line).unwrap(), stored);

    let (options, mut out) = (WriteOptions::new().directories(guide_directories()), Vec::new());
    let header = Header::new("A", "B", "1");
    let mut writer = MapWriter::new(&mut out, &map, &header, &options.as_release("1:1")).unwrap();
    writer.write(stored.as_bytes(), drop).unwrap();
    assert!(writer.finish().unwrap());
    let invoice: mapped::Invoice = from_str(INVOICE).unwrap();
    assert!(String::from_utf8(out).unwrap().contains(&to_string(&invoice).unwrap()));
}

#[test]
fn a_second_profile_still_replaces_the_first() {
    let [eancom, other] =
        ["eancom", "compatibility/0.1/packing.profile"].map(|it| Profile::open(it).unwrap());
    let found =
        |options: ReadOptions| rules(&findings(INVOICE, &options)).contains(&"profile-required");
    let options = ReadOptions::new().profile(eancom);
    assert!(found(options.clone().add_profile(other.clone())) && !found(options.profile(other)));
}
