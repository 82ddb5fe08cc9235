//! Generates the JSON Schema from the config's types, for the test that keeps it current.

use schemars::generate::SchemaSettings;
use serde_json::{Map, Value, json};

use super::RuleInfo;
use super::file::ConfigFile;

/// The types know that rules have options; only the list knows which rule takes which.
pub fn generate(rules: &[(RuleInfo, &str)]) -> Value {
    let generator = SchemaSettings::draft07().into_generator();
    let mut schema = generator.into_root_schema_for::<ConfigFile>().to_value();
    let definitions = schema["definitions"].as_object_mut().unwrap();
    let options = definitions.remove("Options").unwrap()["properties"].take();
    definitions.remove("RuleSetting");

    let severity = json!({ "$ref": "#/definitions/Severity" });
    let setting = |option: Option<&str>| {
        let mut properties = json!({ "severity": severity });
        if let Some(option) = option {
            properties[option] = options[option].clone();
        }
        json!([severity, { "type": "object", "additionalProperties": false, "properties": properties }])
    };
    definitions.insert("Setting".into(), json!({ "anyOf": setting(None) }));
    let by_id = rules.iter().map(|(rule, summary)| {
        let plain = json!([{ "$ref": "#/definitions/Setting" }]);
        let forms = rule.option.map_or(plain, |option| setting(Some(option)));
        (
            rule.id.to_owned(),
            json!({ "description": summary, "default": rule.default.name(), "anyOf": forms }),
        )
    });
    let properties: Map<String, Value> = by_id.collect();
    let ids: Vec<&String> = properties.keys().collect();
    definitions["Ignore"]["properties"]["rule"]["enum"] = json!(ids);
    definitions.insert(
        "Rules".into(),
        json!({ "type": "object", "additionalProperties": false, "properties": properties }),
    );
    let reference = json!({ "$ref": "#/definitions/Rules" });
    definitions["Layer"]["properties"]["rules"] = reference.clone();
    schema["properties"]["rules"] = reference;
    schema
}
