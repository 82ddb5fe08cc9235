//! Package names, as npm accepts them for a dependency.

/// What `encodeURIComponent` leaves alone, which npm demands of names and tags.
pub(super) fn is_url_safe(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_.!~*'()".contains(&byte))
}

/// Why npm refuses `name`. Capitals and the like pass, because old packages have them.
pub fn name_fault(name: &str) -> Option<&'static str> {
    let (scope, base) =
        name.strip_prefix('@').and_then(|rest| rest.split_once('/')).unwrap_or(("_", name));
    if name.is_empty() {
        Some("a name cannot be empty")
    } else if name.starts_with(['_', '-']) || base.starts_with('.') {
        Some("a name cannot start with a dot, a hyphen or an underscore")
    } else if name.trim() != name {
        Some("a name cannot start or end with a space")
    } else if ["node_modules", "favicon.ico"]
        .iter()
        .any(|reserved| name.eq_ignore_ascii_case(reserved))
    {
        Some("this name is reserved")
    } else if [scope, base].iter().any(|part| part.is_empty() || !is_url_safe(part)) {
        Some("a name is `name` or `@scope/name`, in characters that need no escaping in a URL")
    } else {
        None
    }
}

/// Splits `name@rest`, passing over the `@` of a scope.
pub fn split_name(text: &str) -> (&str, Option<&str>) {
    // Names are short, so a plain scan is faster than a string search.
    match text.bytes().skip(1).position(|byte| byte == b'@') {
        Some(at) => (&text[..=at], Some(&text[at + 2..])),
        None => (text, None),
    }
}
