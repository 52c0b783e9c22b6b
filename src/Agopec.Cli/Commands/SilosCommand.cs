using Agopec.Web;

namespace Agopec.Cli.Commands;

internal sealed class SilosCommand : Command
{
    public SilosCommand()
        : base("silos", "List the live silos of a cluster")
    {
        var json = this.With(Parsers.JsonFlag("Print a line of JSON for each silo"));
        var location = new Location(this);
        SetAction(
            async (args, interrupt) =>
            {
                if (!location.IsCluster(args))
                    throw new InputException("only a cluster has silos to list; name one with --cluster");
                await using var session = await location.Open(args, interrupt);
                if (session.WhyWaiting is { } noSilo)
                    throw new ClusterUnavailableException(noSilo);
                var silos = await session.Client.GetSilosAsync(interrupt);
                if (args.GetValue(json))
                {
                    silos.ToList().ForEach(silo => Console.WriteLine(Views.ToJson(silo)));
                }
                else
                {
                    Tables.Print([
                        ["silo", "busy", "version"],
                        .. silos.Select(silo =>
                            new[]
                            {
                                silo.Name,
                                $"{silo.Busy}/{silo.Workers}",
                                $"{silo.Version} (solver {silo.SolverVersion})",
                            }
                        ),
                    ]);
                }
            }
        );
    }
}
