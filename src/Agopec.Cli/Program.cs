using Agopec;
using Agopec.Cli.Commands;

Console.OutputEncoding = new System.Text.UTF8Encoding(false);
RootCommand root = new(
    "Packs circles or points into a region with holes, covers it, or reaches the most people in it, by plain distance or by travel time."
)
{
    new SolveCommand(),
    new ReachCommand(),
    new VerifyCommand(),
    new RenderCommand(),
    new SweepCommand(),
    new SubmitCommand(),
    new WatchCommand(),
    new StatusCommand(),
    new RunsCommand(),
    new HistoryCommand(),
    new ListCommand(),
    new ExportCommand(),
    new ImportCommand(),
    new CancelCommand(),
    new ResumeCommand(),
    new DeleteCommand(),
    new PruneCommand(),
    new ServeCommand(),
    new SiloCommand(),
    new SilosCommand(),
    new CompletionCommand(),
    new LocalSiloCommand(),
};

// A study's name may start with '@', so that does not name a file of arguments.
var parsed = root.Parse(args is [] ? ["--help"] : args, new() { ResponseFileTokenReplacer = null });
if (parsed.Errors is [var error, ..] && parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
{
    var command = parsed.CommandResult.Command == root ? "" : $" {parsed.CommandResult.Command.Name}";

    // A misspelt option may have been taken for the problem's file, which leaves its value over.
    var stray = parsed
        .Tokens.FirstOrDefault(token =>
            token is { Type: System.CommandLine.Parsing.TokenType.Argument, Value: ['-', '-', ..] }
        )
        ?.Value;
    var cause = parsed.UnmatchedTokens is [var unmatched, ..]
        ? Usage.Unknown(stray ?? unmatched, parsed.CommandResult.Command)
        : error.Message;
    return Messages.Fail(ExitCode.BadInput, $"{cause} See 'agopec{command} --help'.");
}

if (parsed.Action is System.CommandLine.Help.HelpAction)
    Usage.PrintExamples(parsed.CommandResult.Command);

using var interrupt = parsed.CommandResult.Command is LocalSiloCommand ? null : new Interrupt();
try
{
    using var thread = new Agopec.Client.ComputeThread("agopec command");
    var invoking = thread
        .Run(() =>
            parsed.InvokeAsync(
                new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null },
                interrupt?.Token ?? default
            )
        )
        .Unwrap();
    return interrupt is null || await Task.WhenAny(invoking, interrupt.Overdue()) == invoking
        ? await invoking
        : ExitCode.Interrupted;
}
catch (InputException refused)
{
    return Messages.Fail(refused.Kind == Refusal.StoreFull ? ExitCode.Failed : ExitCode.BadInput, refused.Message);
}
catch (ClusterUnavailableException unavailable)
{
    return Messages.Fail(ExitCode.Failed, unavailable.Message);
}
catch (OperationCanceledException) when (interrupt?.Token.IsCancellationRequested == true)
{
    return ExitCode.Interrupted;
}
catch (Exception fault)
{
    Messages.Fail(ExitCode.Failed, "this is an error in the program; please report it with the text below");
    Console.Error.WriteLine(fault);
    return ExitCode.Failed;
}
