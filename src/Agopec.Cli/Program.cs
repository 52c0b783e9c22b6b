using Agopec;
using Agopec.Cli.Commands;

Console.OutputEncoding = new System.Text.UTF8Encoding(false);
RootCommand root = new(
    "Packs equal circles of the largest radius into a region with holes, by plain distance or by travel time."
)
{
    new SolveCommand(),
    new VerifyCommand(),
    new RenderCommand(),
    new SweepCommand(),
    new SubmitCommand(),
    new WatchCommand(),
    new StatusCommand(),
    new RunsCommand(),
    new ListCommand(),
    new ExportCommand(),
    new CancelCommand(),
    new ResumeCommand(),
    new DeleteCommand(),
    new ServeCommand(),
    new SiloCommand(),
    new SilosCommand(),
};

// A study's name may start with '@', so that does not name a file of arguments.
var parsed = root.Parse(args is [] ? ["--help"] : args, new() { ResponseFileTokenReplacer = null });
if (parsed.Errors is [var error, ..] && parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
{
    var command = parsed.CommandResult.Command == root ? "" : $" {parsed.CommandResult.Command.Name}";
    var cause = parsed.UnmatchedTokens is [var token, ..]
        ? $"'{token}' is not a command, an option or an argument here."
        : error.Message;
    return Messages.Fail(ExitCode.BadInput, $"{cause} See 'agopec{command} --help'.");
}

using var interrupt = new Interrupt();
try
{
    return await parsed.InvokeAsync(
        new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null },
        interrupt.Token
    );
}
catch (InputException refused)
{
    return Messages.Fail(ExitCode.BadInput, refused.Message);
}
catch (ClusterUnavailableException unavailable)
{
    return Messages.Fail(ExitCode.Failed, unavailable.Message);
}
catch (OperationCanceledException) when (interrupt.Token.IsCancellationRequested)
{
    return ExitCode.Interrupted;
}
