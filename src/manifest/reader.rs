//! Shared by the readers of all files: reads maps of specifiers and lists of patterns, and records
//! their defects.

use std::borrow::Cow;

use foldhash::HashMap;

use super::parse::parse;
use super::{Batch, RequestTexts};
use crate::manager::{Feature, Manager};
use crate::phrase::quoted;
use crate::specifier::{Form, Specifier};
use crate::syntax::{Encoding, Member, Node, Source, Value, is_credential_key};
use crate::workspace::{
    Damage, Defect, Document, Duplicate, Effect, Entry, Field, MemberList, Mention, Role, Section,
    SectionId,
};

pub(super) struct Reader<'r> {
    pub manager: Manager,
    /// The document gets its source at the end, because until then the tree borrows from the
    /// source.
    pub document: Document,
    requests: &'r mut RequestTexts,
}

impl Batch {
    /// Like `read`, for all the keys of a settings file.
    pub(super) fn read_settings(
        &mut self,
        source: Source,
        fill: impl FnOnce(&mut Reader, &Node),
    ) -> Document {
        self.read(source, Role::Settings, |_| true, fill)
    }

    /// Parses `source`, lets `fill` read its `wanted` keys, and returns the document.
    pub(super) fn read(
        &mut self,
        source: Source,
        role: Role,
        wanted: fn(&str) -> bool,
        fill: impl FnOnce(&mut Reader, &Node),
    ) -> Document {
        let blank =
            Source::new(Default::default(), String::new(), Ok((String::new(), Encoding::PLAIN)));
        let mut reader = Reader {
            manager: self.manager,
            document: Document::new(blank, role),
            requests: &mut self.requests,
        };
        if let Some(top) = parse(&source, role, self.manager, wanted, &mut reader.document.defects)
        {
            fill(&mut reader, &top);
        }
        let mut document = Document { source, batch: self.number, ..reader.document };
        document.entries.shrink_to_fit();
        document.sections.shrink_to_fit();
        document
    }
}

impl Reader<'_> {
    /// The member `key` of `map`, unless it is null. A second one is noted as a duplicate.
    pub fn field<'n, 'a>(&mut self, map: &'n Node<'a>, key: &str) -> Option<&'n Member<'a>> {
        let all = map.members().iter().filter(|member| member.key == key);
        all.reduce(|first, second| self.winner(first, second, None))
            .filter(|member| !member.node.is_null())
    }

    /// The members of a map that count, noting each duplicate key.
    pub fn distinct<'n, 'a>(&mut self, map: &'n Node<'a>, section: &str) -> Vec<&'n Member<'a>> {
        let members = map.members();
        if members.is_sorted_by(|a, b| a.key < b.key) {
            return members.iter().collect();
        }
        let mut winners: HashMap<&str, &Member> = HashMap::default();
        for member in members {
            let winner = winners.entry(&member.key).or_insert(member);
            if !std::ptr::eq(*winner, member) && member.key != "//" {
                *winner = self.winner(winner, member, Some(section));
            }
        }
        members.iter().filter(|member| std::ptr::eq(winners[&*member.key], *member)).collect()
    }

    /// Notes a duplicate key, and returns the member that the manager keeps.
    pub fn winner<'n, 'a>(
        &mut self,
        first: &'n Member<'a>,
        second: &'n Member<'a>,
        section: Option<&str>,
    ) -> &'n Member<'a> {
        let (kept, lost) = if self.manager.has(Feature::FirstDuplicateWins) {
            (first, second)
        } else {
            (second, first)
        };
        self.document.duplicates.push(Duplicate {
            key: (*kept.key).into(),
            section: section.map(Into::into),
            lost: lost.key_span,
            kept: kept.key_span,
        });
        kept
    }

    /// Starts a section that `add_entry` then fills. False if `map` is not one.
    pub fn open_section(&mut self, map: &Member, field: Field, name: Cow<'static, str>) -> bool {
        if !map.node.is_map() {
            let defect =
                wrong_type(&name, &map.node, "an object", "write it as { \"name\": \"^1.0.0\" }");
            self.document.defects.push(match &map.node.value {
                Value::List(items) if items.is_empty() => {
                    Defect { effect: Effect::Tolerated, damage: Damage::Nothing, ..defect }
                }
                _ => defect,
            });
            return false;
        }
        let next = self.document.entries.len();
        self.document.sections.push(Section {
            field,
            name,
            key: map.key_span,
            body: map.node.span,
            unread_because: None,
            catalog_names: Vec::new(),
            unread_overrides: Vec::new(),
            entries: next..next,
        });
        true
    }

    /// Adds `member`'s value to the open section, under `name`.
    pub fn add_entry(&mut self, name: &str, member: &Member) -> Option<&mut Entry> {
        let is_catalog =
            self.document.sections.last().is_some_and(|section| section.field == Field::Catalog);
        let takes_numbers = self.manager.has(Feature::NumberAsSpecifier)
            || ((is_catalog || self.document.role == Role::Settings)
                && !self.manager.lacks(Feature::NumberInCatalog));
        let text = if takes_numbers { member.node.as_text() } else { member.node.as_str() };
        let Some(text) = text else {
            let field = self.document.sections.last().map(|section| (*section.name).into());
            let defect = wrong_type(
                name,
                &member.node,
                "a string",
                "write a range in quotes, such as \"^1.0.0\"",
            );
            self.document.defects.push(Defect { field, dependency: Some(name.into()), ..defect });
            return None;
        };
        self.add_text(name, text, member)
    }

    /// Like `add_entry`, with `text` in place of `member`'s value.
    pub fn add_text(&mut self, name: &str, text: &str, member: &Member) -> Option<&mut Entry> {
        if self.is_misplaced_credential(&member.key, text) {
            self.document.defects.push(misplaced_credential(member));
            return None;
        }
        let index = self.document.sections.len().checked_sub(1)?;
        let section = &mut self.document.sections[index];
        section.entries.end += 1;
        Some(self.document.entries.push_mut(Entry {
            request: self.requests.id(name, text),
            section: SectionId::new(index),
            key: member.key_span,
            value: member.node.span,
            field: section.field,
            is_shared: member.node.is_shared,
            is_directive: false,
        }))
    }

    /// A setting that is indented too far lands among the dependencies. It must not become one,
    /// because reports quote the specifiers of dependencies.
    fn is_misplaced_credential(&self, key: &str, text: &str) -> bool {
        if !is_credential_key(key) {
            return false;
        }
        let specifier = Specifier::parse_in(text, self.manager.dialect());
        let is_specifier = match specifier.form {
            Form::Plain => specifier.tag().map_or(specifier.is_strict_range(), is_usual_tag),
            Form::Workspace(_) | Form::Catalog(_) | Form::Alias(_) | Form::Patch(_) => true,
            // A token in Base64 can look like `user/repo`, or like a path without a protocol.
            Form::Git(_) | Form::Url | Form::Local(_) => {
                text.starts_with('.') || specifier.protocol().is_some()
            }
            Form::Other | Form::Invalid(_) => false,
        };
        !is_specifier
    }

    /// Reads a plain map from names to specifiers.
    pub fn read_section(&mut self, map: &Member, field: Field, name: Cow<'static, str>) {
        if !self.open_section(map, field, name.clone()) {
            return;
        }
        for member in self.distinct(&map.node, &name) {
            let is_comment =
                member.key.starts_with("//") && self.manager.has(Feature::CommentDependencies);
            if !is_comment {
                self.add_entry(&member.key, member);
            }
        }
    }

    /// Records a section that the manager never reads. Such a section has no defects.
    pub fn note_unread(
        &mut self,
        map: &Member,
        field: Field,
        name: &'static str,
        reason: String,
    ) -> Option<&mut Section> {
        if map.node.members().is_empty() || !self.open_section(map, field, name.into()) {
            return None;
        }
        let section = self.document.sections.last_mut()?;
        section.unread_because = Some(reason.into());
        Some(section)
    }

    pub fn read_member_list(&mut self, list: &Member) {
        let help = "write a list of folders or globs, such as [\"packages/*\"]";
        if !matches!(list.node.value, Value::List(_)) {
            return self.unusable_member_list(list, help);
        }
        for item in list.node.items().iter().filter(|item| item.as_text().is_none()) {
            self.wrong_type(&list.key, item, "a string", "put each pattern in quotes");
        }
        let patterns = list.node.items().iter().filter_map(mention).collect();
        self.document.member_list = Some(MemberList::new(list.key_span, patterns));
    }

    pub fn unusable_member_list(&mut self, list: &Member, help: &str) {
        self.wrong_type(&list.key, &list.node, "a list", help);
        self.document.member_list =
            Some(MemberList { is_broken: true, ..MemberList::new(list.key_span, Vec::new()) });
    }

    pub fn wrong_type(&mut self, field: &str, node: &Node, expected: &str, help: &str) {
        self.document.defects.push(wrong_type(field, node, expected, help));
    }
}

fn is_usual_tag(tag: &str) -> bool {
    ["latest", "next", "alpha", "beta", "rc", "canary", "dev", "nightly", "stable"].contains(&tag)
}

fn misplaced_credential(member: &Member) -> Defect {
    Defect {
        span: member.key_span,
        dependency: Some((*member.key).into()),
        message: format!(
            "{} looks like a credential, but is listed as a package",
            quoted(&member.key)
        ),
        label: "read as a package name".into(),
        help: "move the setting out of this map; if it is a package, give it a version range"
            .into(),
        ..Defect::default()
    }
}

fn wrong_type(name: &str, node: &Node, expected: &str, help: &str) -> Defect {
    Defect {
        span: node.span,
        damage: Damage::Part,
        effect: Effect::Fails,
        field: Some(name.into()),
        dependency: None,
        message: format!("{} has {}, but expected {expected}", quoted(name), node.type_name()),
        label: format!("not {expected}"),
        help: help.into(),
    }
}

pub(super) fn mention(node: &Node) -> Option<Mention> {
    Some(Mention { text: node.as_text()?.into(), span: node.span })
}

pub(super) fn key_mention(member: &Member) -> Mention {
    Mention { text: (*member.key).into(), span: member.key_span }
}
