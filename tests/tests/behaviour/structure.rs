//! The message structures by which ISO 9735 explains groups, collisions and nesting.

use edifact_runtime::service::v4::{Ugh, Ugt};
use edifact_runtime::{Edifact, WriteOptions, from_str, to_string, to_string_with};
use tests::refusal;

macro_rules! segments {
    ($($name:ident $tag:literal)*) => {$(
        #[derive(Edifact, Debug, PartialEq)]
        #[edifact(segment = $tag)]
        struct $name {
            #[edifact(repr = "an..3")]
            data: String,
        }
    )*};
}

segments!(Aaa "AAA" Bbb "BBB" Ccc "CCC" Ddd "DDD" Eee "EEE" Fff "FFF" Ggg "GGG" Hhh "HHH" Iii "III"
    Jjj "JJJ" Kkk "KKK" Lll "LLL" Abc "ABC" Def "DEF" Jkl "JKL" Mno "MNO" Pqr "PQR");

/// A message of these segments, which are given without their data.
fn message(body: &str) -> String {
    let with_data =
        |tag: &str| if tag.contains('+') { format!("{tag}'") } else { format!("{tag}+X'") };
    let (segments, count): (String, _) =
        (body.split(' ').map(with_data).collect(), body.split(' ').count() + 2);
    format!("UNH+1+TEST:1:1:ZZ'{segments}UNT+{count}+1'")
}

mod annex_e {
    use super::*;

    #[derive(Edifact)]
    #[edifact(message = "TEST", version = "1", release = "1", agency = "ZZ", note = "D3(040, 050)")]
    struct Message {
        aaa: Aaa,
        #[edifact(max = 9)]
        bbb: Vec<Bbb>,
        #[edifact(max = 9)]
        ccc: Vec<Ccc>,
        #[edifact(max = 999)]
        one: Vec<One>,
        #[edifact(max = 9)]
        two: Vec<Two>,
    }

    #[derive(Edifact)]
    #[edifact(group = 1)]
    struct One {
        ddd: Ddd,
        #[edifact(max = 9)]
        eee: Vec<Eee>,
        #[edifact(max = 9)]
        fff: Vec<Fff>,
        ggg: Option<Ggg>,
    }

    #[derive(Edifact)]
    #[edifact(group = 2)]
    struct Two {
        hhh: Hhh,
        #[edifact(max = 9)]
        three: Vec<Three>,
    }

    #[derive(Edifact)]
    #[edifact(group = 3)]
    struct Three {
        iii: Iii,
        #[edifact(max = 9)]
        jjj: Vec<Jjj>,
        #[edifact(max = 9)]
        four: Vec<Four>,
    }

    #[derive(Edifact)]
    #[edifact(group = 4)]
    struct Four {
        kkk: Kkk,
        #[edifact(max = 9)]
        lll: Vec<Lll>,
    }

    #[test]
    fn segments_go_into_their_groups() {
        let text = message("AAA BBB CCC DDD EEE FFF GGG DDD EEE FFF GGG HHH III JJJ KKK LLL");
        let read: Message = from_str(&text).unwrap();
        assert_eq!(
            (read.one.len(), read.two.len(), read.two[0].three[0].four[0].lll.len()),
            (2, 1, 1)
        );
        assert_eq!(to_string(&read).unwrap(), text);
    }

    #[test]
    fn its_note_asks_for_one_of_the_groups() {
        assert_eq!(refusal(from_str::<Message>(&message("AAA BBB"))), ["dependency"]);
        assert_eq!(from_str::<Message>(&message("AAA HHH")).unwrap().two.len(), 1);
    }
}

mod annex_f {
    use super::*;

    #[derive(Edifact)]
    #[edifact(message = "TEST", version = "1", release = "1", agency = "ZZ")]
    struct Message {
        abc: Option<Abc>,
        #[edifact(max = 5)]
        def: Vec<Def>,
        one: Option<One>,
    }

    #[derive(Edifact)]
    #[edifact(group = 1)]
    struct One {
        ugh: Ugh,
        #[edifact(max = 5)]
        two: Vec<Two>,
        ugt: Ugt,
    }

    #[derive(Edifact)]
    #[edifact(group = 2)]
    struct Two {
        abc: Abc,
        #[edifact(max = 5)]
        jkl: Vec<Jkl>,
        three: Option<Three>,
    }

    #[derive(Edifact)]
    #[edifact(group = 3)]
    struct Three {
        ugh: Ugh,
        #[edifact(max = 5)]
        four: Vec<Four>,
        ugt: Ugt,
    }

    #[derive(Edifact)]
    #[edifact(group = 4)]
    struct Four {
        abc: Abc,
        #[edifact(max = 5)]
        mno: Vec<Mno>,
        #[edifact(max = 5)]
        pqr: Vec<Pqr>,
    }

    #[test]
    fn both_streams_go_into_their_groups() {
        let rows: [(_, &[usize]); 2] = [
            ("ABC DEF UGH+1 ABC JKL UGH+3 ABC MNO PQR ABC UGT+3 UGT+1", &[2]),
            (
                "ABC DEF UGH+1 ABC JKL UGH+3 ABC MNO PQR UGT+3 ABC JKL UGH+3 ABC MNO PQR ABC MNO PQR ABC MNO PQR UGT+3 UGT+1",
                &[1, 3],
            ),
        ];
        for (body, fours_in_each_two) in rows {
            let read: Message = from_str(&message(body)).unwrap();
            assert_eq!(to_string(&read).unwrap(), message(body));
            let fours: Vec<_> = read
                .one
                .unwrap()
                .two
                .into_iter()
                .map(|two| two.three.unwrap().four.len())
                .collect();
            assert_eq!(fours, fours_in_each_two);
        }
    }

    #[test]
    fn a_trailer_repeats_its_header() {
        assert_eq!(
            refusal(from_str::<Message>(&message("UGH+1 ABC UGT+2"))),
            ["reference-mismatch"]
        );
    }
}

/// The two examples in 9.1 of syntax versions 1 and 2.
mod explicit_nesting {
    use super::*;

    fn round_trip<T: Edifact>(body: &str) -> T {
        let read = from_str(&message(body)).unwrap();
        assert_eq!(
            to_string_with(&read, &WriteOptions::new().explicit_nesting(true)).unwrap().0,
            message(body)
        );
        read
    }

    #[derive(Edifact)]
    #[edifact(message = "TEST", version = "1", release = "1", agency = "ZZ")]
    struct First {
        aaa: Aaa,
        #[edifact(max = 2, required)]
        bbb: Vec<Bbb>,
        #[edifact(max = 9, required)]
        groups: Vec<Group>,
        eee: Option<Eee>,
    }

    #[derive(Edifact)]
    #[edifact(group)]
    struct Group {
        ccc: Ccc,
        #[edifact(max = 9, required)]
        ddd: Vec<Ddd>,
    }

    #[test]
    fn one_level() {
        let read: First = round_trip("AAA BBB:1 BBB:2 CCC:1 DDD:1:1 DDD:1:2 CCC:2 DDD:2:1 EEE");
        assert_eq!(read.groups.iter().map(|group| group.ddd.len()).collect::<Vec<_>>(), [2, 1]);
    }

    #[derive(Edifact)]
    #[edifact(message = "TEST", version = "1", release = "1", agency = "ZZ")]
    struct Second {
        aaa: Aaa,
        #[edifact(max = 2, required)]
        bbb: Vec<Bbb>,
        #[edifact(max = 20, level = 3)]
        loose: Vec<Eee>,
        #[edifact(max = 9)]
        containers: Vec<Container>,
    }

    #[derive(Edifact)]
    #[edifact(group)]
    struct Container {
        ccc: Ccc,
        #[edifact(max = 20, level = 3)]
        loose: Vec<Eee>,
        #[edifact(max = 9)]
        boxes: Vec<Carton>,
    }

    #[derive(Edifact)]
    #[edifact(group)]
    struct Carton {
        ddd: Ddd,
        #[edifact(max = 20)]
        goods: Vec<Eee>,
    }

    #[test]
    fn levels_that_are_not_used() {
        let read: Second = round_trip(
            "AAA BBB:1 BBB:2 EEE:::1 EEE:::2 CCC:1 DDD:1:1 EEE:1:1:1 EEE:1:1:2 DDD:1:2 EEE:1:2:1 CCC:2 EEE:2::1",
        );
        let [first, second] = &read.containers[..] else { panic!("expected two containers") };
        assert_eq!(
            [
                read.loose.len(),
                first.boxes[0].goods.len(),
                first.boxes[1].goods.len(),
                second.loose.len()
            ],
            [2, 2, 1, 1]
        );
    }
}
