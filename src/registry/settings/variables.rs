//! Expands the environment variables in a setting's value.

/// Expands `${A}`, npm's `${A?}`, `${A-default}` and `${A:-default}`. The error is the name of a
/// variable that is not set.
pub(super) fn expand(
    text: &str,
    mut lookup: impl FnMut(&str) -> Option<String>,
) -> Result<String, String> {
    let mut expanded = String::new();
    let mut rest = text;
    while let Some((before, from_name)) = rest.split_once("${")
        && let Some((inside, after)) = from_name.split_once('}')
    {
        rest = after;
        if let Some(before) = before.strip_suffix('\\') {
            expanded += &format!("{before}${{{inside}}}");
            continue;
        }
        let (name, default) = split_default(inside);
        let value = match name.strip_suffix(':') {
            Some(name) => lookup(name).filter(|value| !value.is_empty()),
            None => lookup(name),
        };
        expanded += before;
        expanded += value.as_deref().or(default).ok_or(name)?;
    }
    Ok(expanded + rest)
}

fn split_default(inside: &str) -> (&str, Option<&str>) {
    if let Some(name) = inside.strip_suffix('?') {
        return (name, Some(""));
    }
    match inside.split_once('-') {
        Some((name, default)) => (name, Some(default)),
        None => (inside, None),
    }
}
