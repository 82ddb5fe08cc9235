use super::*;
use crate::span::Span;

#[test]
fn every_encoding_gives_its_bytes_back() {
    let saved: [&[u8]; 5] =
        [b"{}", b"\xEF\xBB\xBF{}", b"\"caf\xE9 \xC3\xA9\"", b"\xFF\xFE{\0}\0", b"\0{\0}"];
    for bytes in saved {
        let (text, encoding) = Encoding::decode(bytes.to_vec());
        assert!(text.starts_with(['{', '"']), "{text:?}");
        assert_eq!(encoding.encode(&text), bytes);
    }
}

#[test]
fn columns_count_characters_on_any_line() {
    let text = format!("a\r\nb\r{}x", "é".repeat(1000));
    let source = Source::new("a".into(), "a".into(), Ok((text.clone(), Encoding::PLAIN)));
    assert_eq!(source.position(text.len() - 1), Position { line: 3, column: 1001 });
}

#[test]
fn a_new_yaml_value_is_quoted_only_where_it_must_be() {
    for (old, value, new) in [
        ("^1", "^2.0.0", "^2.0.0"),
        ("^1", ">=1 <3", "'>=1 <3'"),
        ("v1.2", "1.2", "'1.2'"),
        ("^1", "catalog:", "'catalog:'"),
        ("\"^1\"", "2.0.0", "\"2.0.0\""),
    ] {
        assert_eq!(scalar::write_like(old, value, Language::Yaml), new);
    }
}

#[test]
fn a_part_is_located_through_escapes() {
    let written = r#""npm:@s\/a@\u003e=2""#;
    assert_eq!(
        scalar::locate(written, "npm:@s/a@>=2", Span::new(9, 12)).unwrap().text(written),
        r"\u003e=2"
    );
}

#[test]
fn yaml_spans_count_bytes_and_aliases_resolve() {
    let text = "# ☕\nbase: &b { a: 'é' }  # why\nmore:\n  <<: *b\n  c: \"^1\" # why\n";
    let top = yaml::parse(text).unwrap().remove(0);
    let more = top.get("more").unwrap();
    assert_eq!(more.get("c").unwrap().span.text(text), "\"^1\"");
    assert_eq!(
        more.get("a").map(|node| (node.span.text(text), node.is_shared)),
        Some(("'é'", true))
    );
}

#[test]
fn half_a_surrogate_pair_is_valid_json() {
    let top = json::parse(r#"{"\udc00":"\ud83d \ud83d\ude00\n\"\/é"}"#, |_| true).unwrap();
    assert_eq!(top.get("\u{fffd}").unwrap().as_str(), Some("\u{fffd} 😀\n\"/é"));
}
