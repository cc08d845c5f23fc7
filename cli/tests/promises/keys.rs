use serde_json::Value;
use std::collections::BTreeSet;

/// Adds the path and type of each value, such as `check.properties[].holds: boolean`.
pub fn collect(path: &str, value: &Value, keys: &mut BTreeSet<String>) {
    let kind = match value {
        Value::Null => "null",
        Value::Bool(_) => "boolean",
        Value::Number(_) => "number",
        Value::String(text) => {
            // The text of an export may be JSON itself.
            if let Ok(inner @ Value::Object(_)) = &text.parse() {
                collect(path, inner, keys);
            }
            "string"
        }
        Value::Array(items) => {
            for item in items {
                collect(&format!("{path}[]"), item, keys);
            }
            "list"
        }
        Value::Object(fields) => {
            for (key, field) in fields {
                collect(&format!("{path}.{key}"), field, keys);
            }
            "object"
        }
    };
    keys.insert(format!("{path}: {kind}"));
}
