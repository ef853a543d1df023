//! The arrays of any table, as statics.

use super::text::integer;
use super::writer::Writer;
use crate::lr::pack::Array;

/// Writes each array as a static whose name begins with `prefix`, and returns a table's fields for them.
pub fn statics(prefix: &str, arrays: &[Array], out: &mut Writer) -> Vec<String> {
    let mut fields = Vec::new();
    out.gap();
    for array in arrays {
        let name = format!("{prefix}_{}", array.name.to_uppercase());
        let ty = format!("[{}; {}]", integer(array.width), array.values.len());
        out.array(&format!("static {name}: {ty} = "), array.values, ";");
        fields.push(format!("{}: &{name}", array.name));
    }
    out.gap();
    fields
}

/// The integer types of the arrays with these names, for a table's generic arguments.
pub fn widths(arrays: &[Array], names: &[&str]) -> String {
    let named = names.iter().flat_map(|name| arrays.iter().find(|array| array.name == *name));
    named.map(|array| integer(array.width)).collect::<Vec<_>>().join(", ")
}
