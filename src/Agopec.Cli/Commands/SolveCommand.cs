using Agopec.Contracts;

namespace Agopec.Cli.Commands;

internal sealed class SolveCommand : Command
{
    public SolveCommand()
        : base("solve", "Pack a problem: submit it, watch it and export the result")
    {
        var (study, outputs, location) = (
            new StudyArguments(this),
            new Outputs(this),
            new Location(this, computes: true)
        );
        SetAction(
            async (args, interrupt) =>
            {
                var files = outputs.Checked(args);
                var read = study.Read(args);

                // Preparing the problem and starting the silo take about as long as each other.
                var opening = Task.Run(() => location.Open(args, interrupt), interrupt);
                var (arena, options) = study.Prepare(args, read);
                await using var session = await opening;
                session.Embedded?.Expect(arena);
                var status = await session.Client.SubmitOrResumeAsync(
                    arena.Problem,
                    options with
                    {
                        Name = options.Name ?? StudyName.MakeUp(study.Stem(args)),
                    },
                    interrupt
                );
                return await Following.ToTheEnd(
                    session.Client,
                    status.Name,
                    arena,
                    files,
                    json: false,
                    owned: session.Embedded is not null,
                    interrupt
                );
            }
        );
    }
}
