namespace Agopec.Cli.Commands;

/// <summary>
/// Each script asks the program itself what may come next, by System.CommandLine's suggest directive.
/// </summary>
internal sealed class CompletionCommand : Command
{
    private static readonly Dictionary<string, string> Scripts = new()
    {
        ["bash"] = """
            _agopec() {
              local word=${COMP_WORDS[COMP_CWORD]} IFS=$'\n'
              COMPREPLY=($(compgen -W "$(agopec "[suggest:$COMP_POINT]" "$COMP_LINE" 2>/dev/null)" -- "$word"))
              [[ -n $word || $COMP_CWORD == 1 || ${COMPREPLY[0]} != -* ]] || COMPREPLY=()
            }
            complete -o default -F _agopec agopec
            """,
        ["zsh"] = """
            _agopec() {
              local line="${words[1,CURRENT]}"
              compadd -- ${(f)"$(agopec "[suggest:${#line}]" "$line" 2>/dev/null)"}
              _files
            }
            compdef _agopec agopec
            """,
        ["fish"] = """
            complete -c agopec -a '(agopec "[suggest:"(string length (commandline -cp))"]" (commandline -cp) 2>/dev/null)'
            """,
    };

    public CompletionCommand()
        : base("completion", "Print the script that completes commands and options in a shell")
    {
        var shell = this.With("shell", "The shell");
        shell.AcceptOnlyFromAmong([.. Scripts.Keys]);
        SetAction(args => Console.WriteLine(Scripts[args.GetValue(shell)!]));
    }
}
