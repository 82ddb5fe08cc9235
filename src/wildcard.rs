//! Patterns in which `*` matches any text, as pnpm writes them for package names.
//!
//! These are matched once or twice each, so compiling them with `globset` would cost far more.

pub fn matches(pattern: &str, text: &str) -> bool {
    matches_with("*", pattern, text)
}

/// Like `matches`, with another wildcard in place of `*`.
pub fn matches_with(wildcard: &str, pattern: &str, text: &str) -> bool {
    let Some((prefix, rest)) = pattern.split_once(wildcard) else {
        return pattern == text;
    };
    let (middle, suffix) = rest.rsplit_once(wildcard).unwrap_or(("", rest));
    let Some(mut text) = text.strip_prefix(prefix).and_then(|text| text.strip_suffix(suffix))
    else {
        return false;
    };
    for part in middle.split(wildcard) {
        match text.split_once(part) {
            Some((_, after)) => text = after,
            None => return false,
        }
    }
    true
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_star_matches_any_text() {
        for (pattern, text) in
            [("*", ""), ("@s/*", "@s/a"), ("*-a", "@s/b-a"), ("a*b*c", "abbc"), ("a", "a")]
        {
            assert!(matches(pattern, text), "{pattern}");
        }
        for (pattern, text) in [("a*a", "a"), ("a*b*c", "acb"), ("a", "ab")] {
            assert!(!matches(pattern, text), "{pattern}");
        }
    }
}
