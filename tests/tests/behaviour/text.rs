//! Characters and their bytes: the guess for UTF-8, the airlines' and the Korean repertoires, and
//! decomposed accents.

use edifact_runtime::contrl::Acknowledger;
use edifact_runtime::{
    Error, Header, ReadOptions, Reader, Rewriter, SegmentBuf, WriteOptions, Writer, json,
};
use tests::guide::Ftx;
use tests::{findings, invariants, refusal, rules};

const MISMATCH: &str = "encoding-mismatch";
const INVALID: &str = "invalid-character";

/// One message with an FTX for each text.
fn interchange(identifier: &str, texts: &[&[u8]]) -> Vec<u8> {
    let mut bytes = format!("UNB+{identifier}:3+A+B+260102:0304+R'UNH+1+TEST:1:1:ZZ'").into_bytes();
    texts.iter().for_each(|text| bytes.extend([b"FTX+", *text, b"'"].concat()));
    bytes.extend(format!("UNT+{}+1'UNZ+1+R'", texts.len() + 2).bytes());
    bytes
}

/// The texts and the rules of the findings, which the size of the pieces must not change.
#[track_caller]
fn read(input: &[u8], options: &ReadOptions) -> (Vec<String>, Vec<&'static str>) {
    invariants::reading_is_deterministic(input, 1);
    let (mut reader, mut texts) = (Reader::with_options(input, options), Vec::new());
    while let Some(event) = reader.next_event().unwrap() {
        if let edifact_runtime::Event::Segment(segment, _) = event
            && segment.tag() == "FTX"
        {
            texts.push(segment.values().map(|value| value.to_string()).collect());
        }
    }
    let mut rules = rules(&findings(input, options));
    rules.retain(|rule| *rule != "no-directory");
    (texts, rules)
}

#[track_caller]
fn assert_reads(identifier: &str, bytes: &[&[u8]], texts: &[&str], expected: &[&str]) {
    let input = interchange(identifier, bytes);
    let (found, rules) = read(&input, &ReadOptions::new());
    assert_eq!(found, texts, "{identifier}");
    assert_eq!(rules, expected, "{identifier} {texts:?}");
    if !expected.contains(&"line-wrap") {
        assert_eq!(rewritten(Reader::new(&input[..])), input, "{identifier} {texts:?}");
    }
}

fn rewritten(reader: Reader<&[u8]>) -> Vec<u8> {
    let mut output = Vec::new();
    Rewriter::new().compact(true).rewrite(reader, &mut output, drop).unwrap();
    output
}

fn writer(identifier: &str, reference: &str) -> Result<Writer<Vec<u8>>, Error> {
    let header = Header::new("A", "B", "R").syntax(identifier, 3).prepared("20260102", "0304");
    let mut writer = Writer::new(Vec::new(), &header)?;
    let unh = SegmentBuf::new("UNH").element(reference).composite(["TEST", "1", "1", "ZZ"]);
    writer.write_segment(&unh)?;
    Ok(writer)
}

fn write(identifier: &str, text: &str) -> Result<Vec<u8>, Error> {
    let mut writer = writer(identifier, "1")?;
    writer.write_segment(&SegmentBuf::new("FTX").element(text))?;
    writer.finish()
}

fn contains(bytes: &[u8], part: &[u8]) -> bool {
    bytes.windows(part.len()).any(|window| window == part)
}

#[test]
fn right_text_that_is_also_utf8_is_read_as_declared() {
    let rows: [(&str, &[u8], &str); 15] = [
        ("UNOC", b"NESTL\xC9\xAE", "NESTLÉ®"),
        ("UNOC", b"IRM\xC3\xAE", "IRMÃ®"),
        ("UNOC", b"\xD8\xBD", "Ø½"),
        ("UNOC", b"\xD8\xB10,1", "Ø±0,1"),
        ("UNOC", b"caf\xE9\xA0\xBB", "café\u{a0}»"),
        ("UNOD", b"D\xC5\xAEKA 10 CM", "DĹŽKA 10 CM"),
        ("UNOD", b"POZD\xC5\xAE", "POZDĹŽ"),
        ("UNOD", b"V\xDD\xA9KA", "VÝŠKA"),
        ("UNOD", b"\xDA\xBEas", "Úžas"),
        ("UNOD", b"P\xD3\xA3", "PÓŁ"),
        ("UNOD", b"\xC3\xBAtia", "Ăştia"),
        ("UNOE", b"\xC3\xBB. 5", "УЛ. 5"),
        ("UNOE", b"\xC2\xB7 12", "ТЗ 12"),
        ("UNOF", b"\xC2\xA2 12", "Β’ 12"),
        ("UNOH", b"M\xC4\xAE", "MÄŽ"),
    ];
    for (identifier, bytes, text) in rows {
        assert!(std::str::from_utf8(bytes).is_ok(), "{text} is no test of the guess");
        assert_reads(identifier, &[bytes], &[text], &[]);
    }
}

#[test]
fn mislabelled_utf8_is_found() {
    let rows: [(&str, &[&str]); 12] = [
        ("UNOC", &["grün", "MÜLLER", "MüLLER", "JOSé", "à", "Sí", "25°C", "£5", "m²", "ACME®"]),
        ("UNOD", &["duży wąż", "żaba", "Kraków", "DĹŽKA", "žena", "ľad", "šest", "és", "ház"]),
        ("UNOD", &["út", "Żywiec", "PRŮVODKA"]),
        ("UNOE", &["да", "Иван", "МОСКВА"]),
        ("UNOF", &["και", "ΑΘΗΝΑ"]),
        ("UNOG", &["ĥoro", "Għargħur"]),
        ("UNOH", &["šis", "Rīga", "ūdens", "ĮRANGA"]),
        ("UNOI", &["دبي"]),
        ("UNOJ", &["חיפה"]),
        ("UNOK", &["İzmir", "kapı"]),
        ("UNOL", &["für", "mère", "5€"]),
        ("KECA", &["한국", "서울", "가", "한조", "①"]),
    ];
    for (identifier, texts) in rows {
        for text in texts {
            assert_reads(identifier, &[text.as_bytes()], &[text], &[MISMATCH]);
        }
    }
    for (identifier, text) in [("UNOC", "duży"), ("UNOC", "你好"), ("UNOB", "ü"), ("IATB", "ü")]
    {
        assert_reads(identifier, &[text.as_bytes()], &[text], &[INVALID, MISMATCH]);
    }
}

#[test]
fn evidence_holds_for_the_rest_of_the_interchange() {
    let (latin, utf8) = (&b"\xFC"[..], "grün".as_bytes());
    assert_reads("UNOC", &[latin, utf8], &["ü", "grÃ¼n"], &[]);
    assert_reads("UNOC", &[b"gr\xC3\xBCn \xFC"], &["grÃ¼n ü"], &[]);
    assert_reads("UNOC", &[utf8, latin, utf8], &["grün", "ü", "grÃ¼n"], &[MISMATCH]);
    assert_reads("UNOD", &["Ě".as_bytes(), "DŮM".as_bytes()], &["Ě", "DŮM"], &[MISMATCH]);
    // Text that could be either settles nothing.
    assert_reads("UNOD", &[b"D\xC5\xAEKA", utf8], &["DĹŽKA", "grün"], &[MISMATCH]);
    let joined = [interchange("UNOC", &[latin]), interchange("UNOC", &[utf8])].concat();
    assert_eq!(read(&joined, &ReadOptions::new()).0, ["ü", "grün"]);
}

#[test]
fn a_message_without_a_header_is_utf8_if_it_can_be() {
    let input = "UNH+1+TEST:1:1:ZZ'FTX+Lɮ'UNT+3+1'";
    assert_eq!(read(input.as_bytes(), &ReadOptions::new()).0, ["Lɮ"]);
}

#[test]
fn each_identifier_is_read_written_and_answered() {
    let rows: [(&str, &str, &[u8]); 5] = [
        ("IATA", "Y *1Z/E*", b"Y *1Z/E*"),
        ("IATB", "Smith", b"Smith"),
        ("KECA", "한국 a@b", b"\xC7\xD1\xB1\xB9 a@b"),
        ("KECA", "韓", b"\xF9\xDB"),
        // These bytes are also well-formed UTF-8.
        ("KECA", "치", b"\xC4\xA1"),
    ];
    for (identifier, text, bytes) in rows {
        assert_reads(identifier, &[bytes], &[text], &[]);
        let input = interchange(identifier, &[bytes]);
        assert_eq!(write(identifier, text).unwrap(), input);
        let answers = Acknowledger::new().answer(Reader::new(&input[..])).unwrap();
        let reply = answers.into_iter().next().unwrap().reply.unwrap();
        assert!(contains(&reply, format!("UNB+{identifier}:3+").as_bytes()));
    }
}

#[test]
fn what_a_repertoire_lacks_is_reported_and_refused() {
    // The last is a syllable that Windows adds, with an ASCII letter as its second byte.
    let rows: [(&str, &str, &[u8]); 4] =
        [("IATA", "a", b"a"), ("IATA", "#", b"#"), ("IATB", "@", b"@"), ("KECA", "똠", b"\x8Cc")];
    for (identifier, text, bytes) in rows {
        assert_reads(identifier, &[bytes], &[text], &[INVALID]);
        assert_eq!(refusal(write(identifier, text)), [INVALID], "{text}");
    }
    // KS X 1001 has only look-alikes of these.
    for text in ["₩", "¥", "£", "Å", "—"] {
        assert_eq!(refusal(write("KECA", text)), [INVALID], "{text}");
    }
}

#[test]
fn a_korean_character_may_be_folded_but_takes_no_separator() {
    assert_reads("KECA", &[b"\xC7\r\n\xD1"], &["한"], &["line-wrap"]);
    assert_reads("KECA", &[b"\xC7\xD1\xC7", b"A"], &["한Ç", "A"], &[INVALID]);
}

#[test]
fn euc_kr_can_be_named() {
    let options = ReadOptions::new().encoding("euc-kr".parse().unwrap());
    let input = interchange("UNOY", &[b"\xC7\xD1\x8Cc"]);
    assert_eq!(read(&input, &options), (vec!["한똠".to_owned()], vec![]));
    assert_eq!(rewritten(Reader::with_options(&input[..], &options)), input);
}

#[test]
fn accents_are_composed_where_the_repertoire_has_the_letter() {
    let rows: [(&str, &str, &[u8]); 10] = [
        ("UNOC", "Ko\u{308}ln+", b"K\xF6ln?+"),
        ("UNOD", "Z\u{30c}", b"\xAE"),
        ("UNOE", "и\u{306}", b"\xD9"),
        ("UNOF", "ι\u{308}\u{301}", b"\xC0"),
        ("UNOI", "\u{627}\u{653}", b"\xC2"),
        ("UNOX", "o\u{308}", b"\x1B-A\xF6"),
        ("UNOX", "か\u{3099}", b"\x1B$B$,\x1B(B"),
        // The ohm sign stays one, though NFC would make it an omega.
        ("KECA", "\u{1112}\u{1161}\u{11ab}\u{2126}", b"\xC7\xD1\xA7\xD9"),
        ("UNOW", "o\u{308}", b"o\xCC\x88"),
        ("UNOY", "o\u{308}", b"o\xCC\x88"),
    ];
    for (identifier, text, bytes) in rows {
        assert_eq!(write(identifier, text).unwrap(), interchange(identifier, &[bytes]), "{text}");
    }
    let rows =
        [("UNOB", "o\u{308}"), ("UNOC", "z\u{30c}"), ("UNOC", "\u{308}"), ("UNOC", "\u{212a}")];
    for (identifier, text) in rows {
        assert_eq!(refusal(write(identifier, text)), [INVALID], "{identifier} {text}");
    }
}

#[test]
fn lengths_and_references_are_those_of_the_composed_text() {
    let typed = |count| {
        let mut writer = writer("UNOC", &"o\u{308}".repeat(14))?;
        writer.write(&Ftx::new("AAI").with_free_text("u\u{308}".repeat(count).as_str()))?;
        writer.finish()
    };
    let end = [&[0xFC; 70][..], b"'UNT+3+", &[0xF6; 14], b"'"].concat();
    assert!(contains(&typed(70).unwrap(), &end));
    assert_eq!(refusal(typed(71)), ["too-long"]);
}

#[test]
fn json_is_composed_but_a_rewrite_is_not() {
    let (mut lines, mut output) = (Vec::new(), Vec::new());
    let input = interchange("UNOC", &[b"K\xF6ln"]);
    json::write_messages(Reader::new(&input[..]), &mut lines, drop).unwrap();
    let lines = String::from_utf8(lines).unwrap().replace('ö', "o\u{308}");
    assert!(lines.contains('\u{308}'));
    assert!(
        json::read_messages(lines.as_bytes(), &mut output, &WriteOptions::new(), drop).unwrap()
    );
    assert_eq!(output, input);
    assert_reads("UNOC", &["o\u{308}".as_bytes()], &["o\u{308}"], &[INVALID, MISMATCH]);
}

#[test]
fn a_korean_character_takes_one_column() {
    let found = findings(interchange("KECA", &[b"\n\xC7\xD1\xB1\xB9 \x8Cc"]), &ReadOptions::new());
    let invalid = found.iter().find(|finding| finding.rule().name() == INVALID).unwrap();
    assert_eq!(invalid.column(), 4);
}

#[test]
fn a_curly_terminator_is_named_and_swallows_no_segment() {
    let found = |input: &[u8]| {
        let all = tests::findings(input, &tests::with_guide());
        // The outcome must not depend on how the bytes arrive.
        let mut parser = edifact_runtime::Parser::new(&tests::with_guide());
        let mut piecemeal = Vec::new();
        for piece in input.chunks(1).chain([&[][..]]) {
            if piece.is_empty() {
                parser.finish()
            } else {
                parser.feed(piece)
            }
            while let Some(event) = parser.next_event().unwrap() {
                if let edifact_runtime::Event::Finding(finding) = event {
                    piecemeal.push(finding);
                }
            }
        }
        assert_eq!(tests::rules(&piecemeal), tests::rules(&all));
        all
    };
    let one_line = tests::INVOICE.replace('\n', "");
    let unicode = tests::INVOICE.replace("UNOC:3", "UNOW:4").replace("+260308:", "+20260308:");
    for (input, before) in [(tests::INVOICE, "EUR"), (&unicode, "EUR"), (&one_line, "MOA+203")] {
        let (head, tail) = input.split_at(input.find(before).unwrap());
        let (own, tail) = tail.split_once('\'').unwrap();
        for mark in ["’".as_bytes(), "‘".as_bytes(), b"\x92"] {
            if mark.len() > 1 || input != unicode {
                let all = found(&[head.as_bytes(), own.as_bytes(), mark, tail.as_bytes()].concat());
                let is_mismatched = mark.len() > 1 && input != unicode;
                let expected =
                    &["invalid-character", "encoding-mismatch"][..=usize::from(is_mismatched)];
                assert_eq!(tests::rules(&all), expected, "{all:?}");
                assert!(all[0].message().contains("in place of the terminator"), "{all:?}");
            }
        }
    }
    let all = found(
        format!("UNA:+.? '\n{}", tests::INVOICE.replace("?'", "")).replace('\'', "’").as_bytes(),
    );
    let errors: Vec<_> = all.iter().filter(|it| it.is_error()).collect();
    assert!(
        errors.len() == 25 && errors.iter().all(|it| it.message().contains("curly")),
        "{all:?}"
    );

    let text = "UNB+UNOW:4+A+B+20260102:0304+R'UNH+1+X:1:1:ZZ'NAD+L’EAU+A'UNT+3+1'UNZ+1+R'";
    assert_eq!(tests::rules(&found(text.as_bytes())), ["no-directory"]);
}
