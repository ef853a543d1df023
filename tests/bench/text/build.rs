//! Generates each grammar in both layouts.

use lalr_build::{Config, Layout};

const GRAMMARS: [&str; 7] =
    ["lua", "lua_tree", "lines", "comments", "deep_list", "deep_names", "deep_errors"];

fn main() -> lalr_build::Result<()> {
    for stem in GRAMMARS {
        for (suffix, layout) in [("compact", Layout::Compact), ("fast", Layout::Fast)] {
            Config::new()
                .module_name(format!("{stem}_{suffix}"))
                .layout(layout)
                .compile(format!("grammars/{stem}.y"))?;
        }
    }
    Ok(())
}
