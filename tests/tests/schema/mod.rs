//! A real validator for JSON Schema.

/// Tells whether a line of JSON meets `schema`, which must itself meet the dialect's.
pub(crate) fn validator(schema: &str) -> impl Fn(&str) -> bool + use<> {
    let (mut schemas, mut compiler) = (boon::Schemas::new(), boon::Compiler::new());
    compiler.add_resource("urn:schema", serde_json::from_str(schema).unwrap()).unwrap();
    let index = compiler.compile("urn:schema", &mut schemas).unwrap();
    move |line| schemas.validate(&serde_json::from_str(line).unwrap(), index).is_ok()
}
