use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

fn range(text: &str) -> Range {
    text.parse().unwrap()
}

#[test]
fn precedence_follows_semver() {
    let ascending = [
        "1.0.0-2",
        "1.0.0-11",
        "1.0.0-99999999999999999999999",
        "1.0.0-RC",
        "1.0.0-alpha",
        "1.0.0-alpha.1",
        "1.0.0-alpha.beta",
        "1.0.0",
        "1.0.1-0",
        "1.10.0",
        "2.0.0",
    ];
    assert!(ascending.map(|text| text.parse::<Version>().unwrap()).is_sorted_by(|a, b| a < b));
    assert_eq!("v1.0.0+a.1".parse::<Version>(), "1.0.0+b".parse());
}

#[test]
fn versions_are_strict_by_default() {
    for (text, loose) in [
        ("01.2.3", "1.2.3"),
        ("=1.2.3", "1.2.3"),
        ("1.2.3beta", "1.2.3-beta"),
        ("1.2.3-01", "1.2.3-1"),
    ] {
        assert!(text.parse::<Version>().is_err(), "{text}");
        assert_eq!(Version::parse_loose(text).unwrap().to_string(), loose);
    }
}

#[test]
fn what_the_loose_reading_drops_keeps_its_place() {
    let text = ">= 1.0.0,  <2+b é || latest";
    let dropped: Vec<&str> = range(text).dropped().iter().map(|word| word.text(text)).collect();
    assert_eq!(dropped, [">= 1.0.0,", "é", "latest"]);
}

#[test]
fn sets_are_described_in_words() {
    for (text, words) in [
        ("^0.2.3", "0.2.3 up to, not including, 0.3.0"),
        ("0.4 - 2", "0.4.0 up to, not including, 3.0.0"),
        ("^0.0.3", "only 0.0.3"),
        ("<2", "any version below 2.0.0"),
        ("1.0.0 || >2.0.0", "1.0.0; or 2.0.1 or any later version"),
        ("^1.0.0-beta", "1.0.0-beta up to, not including, 2.0.0"),
        (">=1.0.0-a <1.0.0", "1.0.0-a up to, not including, 1.0.0"),
        (">1.0.0 <1.0.1", "no version"),
    ] {
        assert_eq!(range(text).set().describe(), words);
    }
}

#[test]
fn a_simpler_spelling_is_offered_only_where_it_helps() {
    for (text, simpler) in [
        ("=v1.2.3+b", "1.2.3"),
        ("~>1.2", "~1.2"),
        ("^ 1.2.3", "^1.2.3"),
        (">=1.2.3 <2.0.0", "^1.2.3"),
        (">=0.2.3 <0.3.0", "~0.2.3"),
        ("^1 || ^1.2 || ^1", "^1"),
        ("1.2.3 - 2.3", ">=1.2.3 <2.4.0"),
    ] {
        assert_eq!(range(text).simpler_spelling().as_deref(), Some(simpler));
    }
    for text in ["1.x", "^1", ">= 18", "^1||^2", "1.0.0 - 2.0.0", ">=1.2.3 <3.0.0-0", "*", ""] {
        assert_eq!(range(text).simpler_spelling(), None, "{text}");
    }
}

/// Has a version in every interval that the ranges below can produce.
fn universe() -> Vec<Version> {
    let numbers = (0..64).map(|n| Version::new(n / 16, n / 4 % 4, n % 4));
    let prereleases = ["0", "0.0", "a", "a.0", "b", "b.0", ""];
    numbers
        .flat_map(|version| prereleases.map(|prerelease| version.with_prerelease(prerelease)))
        .collect()
}

fn any_range() -> impl Strategy<Value = Range> {
    let partial = "[0-2]\\.[0-2]\\.[0-2](-[0ab])?|[0-2](\\.[0-2x])?|x";
    let term = format!("(\\^|~|>|>=|<|<=|=|)({partial})");
    let alternative = format!("({term}( {term})?|({partial}) - ({partial}))");
    let text =
        proptest::string::string_regex(&format!("{alternative}( \\|\\| {alternative}){{0,2}}"))
            .unwrap();
    (text, any::<bool>()).prop_map(|(text, wide)| {
        if wide { range(&text).including_prereleases() } else { range(&text) }
    })
}

fn members(range: &Range) -> Vec<Version> {
    universe().into_iter().filter(|version| range.contains(version)).collect()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 600, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn questions_about_one_range_agree_with_its_members(range in any_range()) {
        let members = members(&range);
        prop_assert_eq!(range.is_empty(), members.is_empty());
        prop_assert_eq!(range.lowest(), members.iter().min());
        prop_assert_eq!(range.is_bounded(), !range.contains(&Version::new(99, 0, 0)));
        prop_assert_eq!(range.set().single(), members.first().filter(|_| members.len() == 1));
    }

    #[test]
    fn questions_about_two_ranges_agree_with_their_members(a in any_range(), b in any_range()) {
let of_a = members(&a);
let of_b = members(&b);
        let shared: Vec<Version> = of_a.iter().filter(|version| b.contains(version)).cloned().collect();
        prop_assert_eq!(a.intersects(&b), !shared.is_empty());
        prop_assert_eq!(a.is_subset_of(&b), shared == of_a);
        prop_assert_eq!(a == b, of_a == of_b);
        let both = a.set().intersection(b.set());
        prop_assert_eq!(universe().into_iter().filter(|version| both.contains(version)).collect::<Vec<_>>(), shared);
    }
}
