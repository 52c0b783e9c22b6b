using Agopec.Contracts;

namespace Agopec.Cli.Commands;

internal sealed class SubmitCommand : Command
{
    public SubmitCommand()
        : base("submit", "Start a study, print its name and return")
    {
        var study = new StudyArguments(this);
        var location = new Location(this);
        this.With(Location.WorkersOption()).Hidden = true;
        SetAction(
            async (args, interrupt) =>
            {
                var (instance, options) = study.Prepare(args, study.Read(args));
                await using var session = await location.Open(args, interrupt);
                var status = await session.Client.SubmitAsync(
                    instance.Problem,
                    options with
                    {
                        Name = options.Name ?? StudyName.MakeUp(study.Stem(args)),
                    },
                    interrupt
                );
                Console.WriteLine(status.Name);
                if (
                    status.State != StudyState.Running
                    || (options.Runs ?? status.RunLimit, options.Time ?? status.TimeLimit)
                        != (status.RunLimit, status.TimeLimit)
                )
                {
                    Messages.Note(
                        "this study already exists, and is unchanged; 'agopec resume' carries it on or raises its limits"
                    );
                }
                else if (session.WhyWaiting is { } waiting)
                    Messages.Note(waiting);
            }
        );
    }
}
