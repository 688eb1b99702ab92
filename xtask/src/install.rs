//! Installs what a task lacks, or says how to.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::shell::{Result, cache, command, output, read, root, run, say, which, write};

/// Something that the system's package manager provides.
pub(crate) struct Need {
    pub(crate) what: &'static str,
    pub(crate) present: fn() -> bool,
    pub(crate) debian: &'static str,
    /// The command for macOS.
    pub(crate) mac: &'static str,
}

pub(crate) const C_COMPILER: Need = Need {
    what: "a C compiler",
    present: || cfg!(windows) || which("cc").is_some(),
    debian: "gcc libc6-dev",
    mac: "xcode-select --install",
};

pub(crate) const Z3: Need =
    Need { what: "z3", present: || which("z3").is_some(), debian: "z3", mac: "brew install z3" };

pub(crate) const CVC5: Need = Need {
    what: "cvc5",
    present: || which("cvc5").is_some(),
    debian: "cvc5",
    mac: "brew install --cask cvc5/cvc5/cvc5",
};

pub(crate) const ISL: Need = Need {
    what: "the isl library",
    present: || {
        let prefixes = ["/usr", "/usr/local", "/opt/homebrew"];
        prefixes.iter().any(|prefix| Path::new(prefix).join("include/isl/set.h").exists())
    },
    debian: "libisl-dev",
    mac: "brew install isl",
};

pub(crate) const CHROMIUM: Need = Need {
    what: "Chromium (on PATH, or named by CHROMIUM)",
    present: || chromium().is_some(),
    debian: "chromium",
    mac: "brew install --cask google-chrome",
};

const HEADLESS_SHELL: Need = Need {
    what: "Chromium's headless shell",
    present: || which("chromium-headless-shell").is_some(),
    debian: "chromium-headless-shell",
    mac: "",
};

pub(crate) const CHROMEDRIVER: Need = Need {
    what: "ChromeDriver (on PATH, or named by CHROMEDRIVER)",
    present: || chromedriver().is_some(),
    debian: "chromium-driver",
    mac: "brew install --cask chromedriver",
};

pub(crate) const FIREFOX: Need = Need {
    what: "Firefox (on PATH, or named by FIREFOX)",
    present: || firefox().is_some(),
    debian: "firefox-esr",
    mac: "brew install --cask firefox",
};

pub(crate) const JDK: Need = Need {
    what: "a Java development kit",
    present: || output(&mut command("javac", &["-version"])).is_some(),
    debian: "default-jdk-headless",
    mac: "brew install openjdk",
};

pub(crate) const PDFLATEX: Need = Need {
    what: "pdflatex, with amsmath",
    present: || which("pdflatex").is_some(),
    debian: "texlive-latex-base",
    mac: "brew install --cask basictex",
};

pub(crate) const RSVG: Need = Need {
    what: "rsvg-convert",
    present: || which("rsvg-convert").is_some(),
    debian: "librsvg2-bin",
    mac: "brew install librsvg",
};

const NODE: Need = Need {
    what: "Node.js and npm",
    present: || which("node").is_some() && which("npm").is_some(),
    debian: "nodejs npm",
    mac: "brew install node",
};

pub(crate) fn chromium() -> Option<PathBuf> {
    let mac = "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome";
    browser("CHROMIUM", &["chromium", "google-chrome", "chromium-browser"], mac)
}

/// Chromium without the browser's own windows runs the tests in two thirds of the time. It is
/// taken where it can be had, unless `CHROMIUM` names another.
pub(crate) fn lightest_chromium() -> Option<PathBuf> {
    let has_shell = env::var_os("CHROMIUM").is_none() && system(&[HEADLESS_SHELL]).is_ok();
    if has_shell { which("chromium-headless-shell") } else { chromium() }
}

pub(crate) fn firefox() -> Option<PathBuf> {
    let mac = "/Applications/Firefox.app/Contents/MacOS/firefox";
    browser("FIREFOX", &["firefox-esr", "firefox"], mac)
}

fn browser(variable: &str, names: &[&str], mac: &str) -> Option<PathBuf> {
    env::var_os(variable)
        .map(PathBuf::from)
        .or_else(|| names.iter().find_map(|name| which(name)))
        .or_else(|| Some(PathBuf::from(mac)).filter(|path| path.exists()))
}

pub(crate) fn chromedriver() -> Option<PathBuf> {
    env::var_os("CHROMEDRIVER").map(PathBuf::from).or_else(|| which("chromedriver"))
}

pub(crate) fn is_root() -> bool {
    output(&mut command("id", &["-u"])).as_deref() == Some("0")
}

/// Installs the missing ones with apt when we are root; otherwise fails with the command to run.
pub(crate) fn system(needs: &[Need]) -> Result {
    let missing: Vec<&Need> = needs.iter().filter(|need| !(need.present)()).collect();
    if missing.is_empty() {
        return Ok(());
    }
    let list = |part: fn(&Need) -> &'static str, separator| {
        missing.iter().map(|need| part(need)).collect::<Vec<_>>().join(separator)
    };
    let (what, packages) = (list(|need| need.what, ", "), list(|need| need.debian, " "));
    if which("apt-get").is_none() || !is_root() {
        let advice = if cfg!(target_os = "macos") {
            format!("Run:\n\n    {}", list(|need| need.mac, "\n    "))
        } else {
            format!(
                "On Debian, run:\n\n    sudo apt-get update && \
                 sudo apt-get install --no-install-recommends {packages}"
            )
        };
        return Err(format!("this needs {what}. {advice}\n"));
    }
    say(&format!("Installing {what} with apt-get"));
    run(&mut command("apt-get", &["update"]))?;
    run(command("apt-get", &["install", "-y", "--no-install-recommends"])
        .args(packages.split(' '))
        .env("DEBIAN_FRONTEND", "noninteractive"))
}

/// Makes sure that `cargo SUBCOMMAND` exists, adding rustup's component if it does not.
pub(crate) fn component(subcommand: &str, component: &str) -> Result {
    if output(&mut command("cargo", &[subcommand, "--version"])).is_some() {
        return Ok(());
    }
    say(&format!("Installing {component}"));
    run(&mut command("rustup", &["component", "add", component]))
}

/// Installs the page's packages, unless those of this lock file are already there.
pub(crate) fn node_modules() -> Result {
    system(&[NODE])?;
    let version = output(&mut command("node", &["--version"])).unwrap_or_default();
    if !node_is_recent(&version) {
        return Err(format!(
            "this needs Node.js 20.19 or later, and found {version}. Get it from \
             https://nodejs.org, or with nvm:\n\n    nvm install 22\n"
        ));
    }
    let lock = read(&root().join("package-lock.json"))?;
    let installed = root().join("node_modules/.installed-lock");
    if read(&installed).is_ok_and(|installed| installed == lock) {
        return Ok(());
    }
    say("Installing the page's packages with npm");
    run(&mut command("npm", &["ci", "--no-audit", "--no-fund"]))?;
    write(&installed, &lock)
}

fn node_is_recent(version: &str) -> bool {
    let numbers = version.trim_start_matches('v').split('.').map_while(|part| part.parse().ok());
    numbers.collect::<Vec<u32>>() >= vec![20, 19]
}

/// A command for one of the tools that npm installs.
pub(crate) fn node_tool(name: &str, args: &[&str]) -> Result<Command> {
    node_modules()?;
    let file = if cfg!(windows) { format!("{name}.cmd") } else { name.to_owned() };
    Ok(command(root().join("node_modules/.bin").join(file), args))
}

/// The path of one of wasm-bindgen's tools, whose version must be exactly the library's.
pub(crate) fn wasm_bindgen(tool: &str) -> Result<PathBuf> {
    let lock = read(&root().join("Cargo.lock"))?;
    let version = locked_version(&lock, "wasm-bindgen").ok_or("Cargo.lock has no wasm-bindgen")?;
    let folder = cache().join(format!("wasm-bindgen-{version}"));
    let path = folder.join("bin").join(format!("{tool}{}", env::consts::EXE_SUFFIX));
    if !path.exists() {
        system(&[C_COMPILER])?;
        say(&format!("Building wasm-bindgen {version} into {} (once)", folder.display()));
        // Unoptimised, it builds in a third of the time and still runs in seconds. Its default
        // feature is TLS, which only a remote browser needs.
        run(command(
            "cargo",
            &["install", "wasm-bindgen-cli", "--debug", "--no-default-features"],
        )
        .args(["--config", "profile.dev.debug=false", "--version", &format!("={version}")])
        .arg("--root")
        .arg(&folder))?;
    }
    Ok(path)
}

fn locked_version<'a>(lock: &'a str, package: &str) -> Option<&'a str> {
    let name = format!("name = \"{package}\"");
    let line = lock.lines().skip_while(|line| *line != name).nth(1)?;
    line.strip_prefix("version = \"")?.strip_suffix('"')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_the_version_of_exactly_the_named_package() {
        let lock = "name = \"a-b\"\nversion = \"1.0.0\"\n\nname = \"a\"\r\nversion = \"0.2.5\"\r\n";
        assert_eq!(locked_version(lock, "a"), Some("0.2.5"));
        assert_eq!(locked_version(lock, "b"), None);
    }

    #[test]
    fn compares_node_versions_as_numbers() {
        assert!(node_is_recent("v20.19.0") && node_is_recent("v100.1.0"));
        assert!(!node_is_recent("v20.9.0") && !node_is_recent(""));
    }
}
