//! Generates IFTSTA from the UN's release, which is not ours to commit.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-env-changed=EDIFACT_SHARED");
    let shared =
        std::env::var("EDIFACT_SHARED").map_err(|_| "run this with `cargo xtask bench`")?;
    Ok(edifact_dirs::Generator::new(format!("{shared}/untdid/d00b.zip"))
        .message("IFTSTA")
        .build("d00b.rs")?)
}
