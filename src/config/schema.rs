//! Generates the JSON Schema from the config's types, for the test that keeps it current.

use schemars::generate::SchemaSettings;
use serde_json::{Map, Value, json};

use super::file::ConfigFile;
use super::file::EVERY_RULE;
use super::{RuleInfo, Severity};

/// Each rule comes with its summary.
pub fn generate(rules: &[(RuleInfo, &str)]) -> Value {
    let mut generator = SchemaSettings::draft07().into_generator();
    generator.subschema_for::<Severity>();
    let mut by_id = Map::new();
    for (rule, summary) in rules {
        let forms = match rule.options {
            Some(options) => {
                forms_of_setting((options.schema)(&mut generator).to_value()["properties"].take())
            }
            None => json!([{ "$ref": "#/definitions/Setting" }]),
        };
        by_id.insert(
            rule.id.to_owned(),
            json!({ "description": summary, "default": rule.default.name(), "anyOf": forms }),
        );
    }
    let mut schema = generator.into_root_schema_for::<ConfigFile>().to_value();
    let rules_reference = json!({ "$ref": "#/definitions/Rules" });
    schema["properties"]["rules"] = rules_reference.clone();
    let definitions = &mut schema["definitions"];
    definitions["Layer"]["properties"]["rules"] = rules_reference;
    definitions["Ignore"]["properties"]["rule"]["enum"] =
        by_id.keys().map(String::as_str).chain([EVERY_RULE]).collect();
    definitions["Setting"] = json!({ "anyOf": forms_of_setting(json!({})) });
    definitions["Rules"] =
        json!({ "type": "object", "additionalProperties": false, "properties": by_id });
    definitions.as_object_mut().unwrap().remove("RuleSetting");
    schema
}

/// A severity, or an object with a severity and these `properties`.
fn forms_of_setting(mut properties: Value) -> Value {
    let severity = json!({ "$ref": "#/definitions/Severity" });
    properties["severity"] = severity.clone();
    json!([severity, { "type": "object", "additionalProperties": false, "properties": properties }])
}
