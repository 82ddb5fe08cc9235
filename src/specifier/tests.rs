use super::*;

#[test]
fn the_range_is_found_inside_every_protocol() {
    for (text, kind, package, part) in [
        ("npm:@s/a@^1.2", "alias", Some("@s/a"), "^1.2"),
        ("jsr:@s/a@^1", "jsr", Some("@s/a"), "^1"),
        ("jsr:^1", "jsr", None, "^1"),
        ("workspace:^1.0.0", "workspace", None, "^1.0.0"),
        ("workspace:@s/a@>=1", "workspace", Some("@s/a"), ">=1"),
        ("patch:a@npm%3A%5E1.0.0#./a.patch", "patch", Some("a"), "npm%3A%5E1.0.0"),
        ("github:u/r#path:x::semver:^1", "git", None, "^1"),
        ("gh:@s/a@^1", "other-protocol", Some("@s/a"), "^1"),
    ] {
        let specifier = Specifier::parse(text);
        assert_eq!((specifier.kind(), specifier.package.as_deref()), (kind, package), "{text}");
        assert_eq!(specifier.selector.as_ref().unwrap().span.text(text), part);
        assert!(specifier.range().unwrap().contains(&Version::new(1, 2, 3)), "{text}");
    }
}

#[test]
fn forms_without_a_range() {
    for (text, kind) in [
        ("workspace:", "workspace"),
        ("workspace:^ || ^1.0.0", "workspace"),
        ("workspace:../a", "workspace"),
        ("workspace:^latest", "invalid"),
        ("catalog:old", "catalog"),
        ("link:a.tgz", "link"),
        ("portal:../a", "portal"),
        ("patch:a", "invalid"),
        ("runtime:22", "other-protocol"),
    ] {
        let specifier = Specifier::parse(text);
        assert_eq!((specifier.kind(), specifier.range()), (kind, None), "{text}");
    }
}

#[test]
fn another_range_takes_only_the_place_of_the_old() {
    for (text, rewritten) in [
        ("", "^2"),
        ("npm:a", "npm:a@^2"),
        ("npm:@s/a@", "npm:@s/a@^2"),
        ("u/r#semver:*", "u/r#semver:^2"),
    ] {
        assert_eq!(Specifier::parse(text).with_range("^2").as_deref(), Some(rewritten));
    }
    assert_eq!(Specifier::parse("patch:a@npm:*#a.patch").with_range("^2"), None);
}

#[test]
fn a_typo_is_repaired_only_where_its_meaning_is_evident() {
    for (text, meant) in [
        (">=1.0.0, <2.0.0", Some(">=1.0.0 <2.0.0")),
        (">=1.0.0<2.0.0", Some(">=1.0.0 <2.0.0")),
        ("^1 | ^2 ||", Some("^1 || ^2")),
        ("1.0.0-2.0.0", Some("1.0.0 - 2.0.0")),
        ("V1.2.3", Some("1.2.3")),
        ("1.0.0-0.3.7", None),
        ("0.0.0-2024.1.5", None),
        ("^1, ^2", None),
        ("^1 || latest", None),
        ("1.2.3.4", None),
    ] {
        assert_eq!(evident_meaning(text).as_deref(), meant, "{text}");
    }
}
