//! Lua by our parsers. The peers are a program of their own, so that they are compiled only once.

use lalr_bench_common::{Job, Outcome};

lalr_rt::include_parser!(mod lua_compact);
lalr_rt::include_parser!(mod lua_fast);
lalr_rt::include_parser!(mod lua_tree_compact);
lalr_rt::include_parser!(mod lua_tree_fast);

fn main() -> Outcome {
    let job = Job::from_arguments()?;
    match job.contender.as_str() {
        "no values, compact" => job.run(|text| lua_compact::parse(text).ok()),
        "no values, fast" => job.run(|text| lua_fast::parse(text).ok()),
        "tree, compact" => job.run(|text| lua_tree_compact::parse(text).ok()),
        "tree, fast" => job.run(|text| lua_tree_fast::parse(text).ok()),
        _ => job.unknown(),
    }
}
