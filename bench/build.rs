//! Generates types from the UN's releases, which are not ours to commit.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-env-changed=EDIFACT_SHARED");
    let shared =
        std::env::var("EDIFACT_SHARED").map_err(|_| "run this with `cargo xtask bench`")?;
    let structs = format!("structs!({:?});", format!("{shared}/untdid/d96a.zip"));
    std::fs::write(format!("{}/structs.rs", std::env::var("OUT_DIR")?), structs)?;
    Ok(edifact_dirs::Generator::new(format!("{shared}/untdid/d00b.zip"))
        .message("IFTSTA")
        .build("d00b.rs")?)
}
