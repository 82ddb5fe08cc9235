//! Collects the settings that protect an install from any file, whether or not the manager reads
//! them there.

use super::reader::key_mention;
use crate::manager::policy::{Home, Purpose, purpose_of};
use crate::syntax::{Member, Node, Value};
use crate::workspace::{Decision, Mention, PolicyEntry, PolicySetting, PolicyValue};

/// The keys at the top of package.json. Any other key there belongs to some other tool.
pub(super) const MANIFEST_KEYS: [&str; 3] =
    ["allowScripts", "trustedDependencies", "dependenciesMeta"];

/// For a map whose values are objects, the key in those that holds the decision.
const DECISION_KEYS: [(&str, &str); 2] = [("dependenciesMeta", "built"), ("permissions", "build")];

pub(super) fn read_manifest_policy(top: &Node) -> Vec<PolicySetting> {
    let members = MANIFEST_KEYS.iter().filter_map(|key| top.member(key));
    let mut settings: Vec<PolicySetting> =
        members.filter_map(|member| read_setting(Home::Manifest, member)).collect();
    if let Some(field) = top.get("pnpm") {
        settings.append(&mut read_policy(Home::PnpmField, field));
    }
    settings
}

/// Reads the known keys of `map`. Of a key that is repeated, the last value counts.
pub(super) fn read_policy(home: Home, map: &Node) -> Vec<PolicySetting> {
    let mut settings: Vec<PolicySetting> = Vec::new();
    for mut setting in map.members().iter().filter_map(|member| read_setting(home, member)) {
        let Some(earlier) =
            settings.iter_mut().find(|earlier| earlier.key.text == setting.key.text)
        else {
            settings.push(setting);
            continue;
        };
        match (&mut earlier.value, &mut setting.value) {
            (PolicyValue::List(all), PolicyValue::List(more)) if home == Home::Npmrc => {
                all.append(more)
            }
            _ => *earlier = setting,
        }
    }
    settings
}

/// Deno has an object form of each of its two settings. Its `permissions` are for running code.
pub(super) fn read_deno_policy(top: &Node) -> Vec<PolicySetting> {
    let mut settings = Vec::new();
    for member in top.members().iter().filter(|member| member.key != "permissions") {
        let Some(mut setting) = read_setting(Home::DenoJson, member) else {
            continue;
        };
        let node = &member.node;
        if node.is_map() && setting.purpose == Purpose::Approvals {
            let mut entries = list_entries(node.get("allow"));
            entries.extend(
                list_entries(node.get("deny"))
                    .into_iter()
                    .map(|entry| PolicyEntry { decision: Decision::No, ..entry }),
            );
            setting.value = PolicyValue::List(entries);
        } else if node.is_map() && setting.purpose == Purpose::ReleaseAge {
            settings.extend(node.member("exclude").map(deno_age_exceptions));
            let Some(age) = node.get("age") else {
                continue;
            };
            setting.value = value_of(age, None);
            setting.value_span = age.span;
        }
        settings.push(setting);
    }
    settings
}

fn deno_age_exceptions(member: &Member) -> PolicySetting {
    PolicySetting {
        home: Home::DenoJson,
        purpose: Purpose::AgeExceptions,
        key: Mention { text: "minimumDependencyAge.exclude".into(), span: member.key_span },
        value_span: member.node.span,
        value: value_of(&member.node, None),
        is_shared: false,
    }
}

fn read_setting(home: Home, member: &Member) -> Option<PolicySetting> {
    // .npmrc marks an item of a list with `[]`, and .yarnrc can spell a setting as a flag.
    let key =
        member.key.trim_end_matches("[]").trim_start_matches("--install.").trim_start_matches("--");
    let purpose = purpose_of(key)?;
    let node = &member.node;
    let decision_key = DECISION_KEYS.iter().find(|(map, _)| *map == key).map(|(_, inner)| *inner);
    let is_list =
        matches!(purpose, Purpose::Approvals | Purpose::AgeExceptions | Purpose::TrustExceptions);
    let value = if home == Home::Npmrc && is_list {
        ini_list(member)
    } else {
        value_of(node, decision_key)
    };
    // These maps have other uses too.
    if decision_key.is_some() && !matches!(&value, PolicyValue::Map(entries) if !entries.is_empty())
    {
        return None;
    }
    let key = Mention { text: key.into(), span: member.key_span };
    Some(PolicySetting {
        home,
        purpose,
        key,
        value_span: node.span,
        value,
        is_shared: is_shared(node),
    })
}

fn is_shared(node: &Node) -> bool {
    let mut children = node.items().iter().chain(node.members().iter().map(|member| &member.node));
    node.is_shared || children.any(|child| child.is_shared)
}

fn value_of(node: &Node, decision_key: Option<&str>) -> PolicyValue {
    match &node.value {
        Value::Null => PolicyValue::Empty,
        Value::List(_) => PolicyValue::List(list_entries(Some(node))),
        Value::Map(members) => PolicyValue::Map(
            members.iter().filter_map(|member| map_entry(member, decision_key)).collect(),
        ),
        _ => PolicyValue::Scalar(node.as_scalar().unwrap_or_default().into()),
    }
}

fn list_entries(list: Option<&Node>) -> Vec<PolicyEntry> {
    let mut entries = Vec::new();
    for item in list.map(Node::items).unwrap_or_default() {
        if let Some(text) = item.as_text() {
            let name = Mention { text: text.into(), span: item.span };
            entries.push(PolicyEntry { name, span: item.span, decision: Decision::Yes });
        }
    }
    entries
}

fn map_entry(member: &Member, decision_key: Option<&str>) -> Option<PolicyEntry> {
    let value = match decision_key {
        Some(key) => member.node.get(key)?,
        None => &member.node,
    };
    let decision = match value.value {
        Value::Bool(true) => Decision::Yes,
        Value::Bool(false) => Decision::No,
        _ => Decision::Unclear(Mention {
            text: value.as_scalar().unwrap_or_default().into(),
            span: value.span,
        }),
    };
    Some(PolicyEntry {
        name: key_mention(member),
        span: member.key_span.through(member.node.span),
        decision,
    })
}

/// A line can list several names with commas.
fn ini_list(member: &Member) -> PolicyValue {
    let span = member.node.span;
    let names = member
        .node
        .as_str()
        .unwrap_or_default()
        .split(',')
        .map(str::trim)
        .filter(|name| !name.is_empty());
    let entries = names.map(|name| PolicyEntry {
        name: Mention { text: name.into(), span },
        span: member.key_span.through(span),
        decision: Decision::Yes,
    });
    PolicyValue::List(entries.collect())
}
