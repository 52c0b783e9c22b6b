using Agopec.Core.Questions;
using Agopec.Formats.Text;

namespace Agopec.Cli.Commands;

internal sealed class ReachCommand : Command
{
    public ReachCommand()
        : base(
            "reach",
            "Measure the demand that the existing sites, or those of a result, reach; nothing is searched for"
        )
    {
        var ground = new ProblemArguments(this, asks: true);
        var outputs = new Outputs(this);
        var json = this.With(Parsers.JsonFlag("Print the result's JSON, and nothing else"));
        SetAction(
            async (args, interrupt) =>
            {
                var files = outputs.Checked(args);
                var problem = await SlowStep.Run(() => ground.ReadGround(args), "reading the files", interrupt);
                if (problem.Demand is null)
                    throw new InputException("say what is to be reached with --demand, and how far with --within");
                Outputs.RequireSuited(files, problem);
                var (instance, result) = await SlowStep.Run(
                    () => Measure(problem, CentresIn(ground.Path(args))),
                    "measuring the travel times",
                    interrupt
                );
                Outputs.Write(files, result, instance, Outputs.Picture(args));
                if (args.GetValue(json))
                    Outputs.PrintJson(result);
                else
                    Summary.Print(result, instance);
            }
        );
    }

    /// <summary>The centres of a result; none if the file is only a problem.</summary>
    private static Point[] CentresIn(string? path)
    {
        if (path is null or "-" || !path.EndsWith(".json", StringComparison.OrdinalIgnoreCase))
            return [];
        return Json.Read(InputFile.Text(path), root =>
            new Fields(root).Get("centers", list => list.Items(Json.Position), [])
        );
    }

    private static (Instance, Result) Measure(Problem problem, Point[] centres)
    {
        if (centres.Length + problem.Fixed.Count == 0)
            throw new InputException("there are no sites to measure; name them with --fixed, or give a result");
        var instance = new Instance(problem with { Count = centres.Length > 0 ? centres.Length : null, Share = null });
        instance.Domain.Warnings.ForEach(Messages.Warn);
        return (instance, new(instance.Problem, instance.NewVerifier().Measure(centres)));
    }
}
