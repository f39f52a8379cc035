use crate::sandbox::Sandbox;

#[test]
fn bash_completes_commands_options_and_values() {
    let sandbox = Sandbox::new();
    for (typed, completed) in [
        ("gen", "generate"),
        ("generate --ch", "--check"),
        ("run --engine g", "golden"),
    ] {
        let script = format!(
            r#"source <(orbitgate completions bash)
               COMP_WORDS=(orbitgate {typed}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
               _orbitgate orbitgate "${{COMP_WORDS[-1]}}" "${{COMP_WORDS[-2]}}"; echo "${{COMPREPLY[@]}}""#
        );
        assert_eq!(sandbox.shell(&script).success().trim(), completed);
    }
    for shell in ["zsh", "fish", "powershell"] {
        assert!(
            sandbox
                .run(&["completions", shell])
                .success()
                .contains("input-format")
        );
    }
}
