using Agopec.Core.Basics;
using Agopec.Core.Verification;

namespace Agopec.Cli.Commands;

internal sealed class VerifyCommand : Command
{
    private const int Named = 10;

    public VerifyCommand()
        : base("verify", "Measure a packing again from its centres; exit 1 if its claim is false")
    {
        var source = new ClaimArguments(this);
        var radius = this.With(Parsers.Length("--radius", "The radius to check [default: the file's own]"));
        SetAction(args =>
        {
            var (claim, instance) = source.Read(args);
            var verifier = new Verifier(instance);
            if (verifier.Outside(claim.Centres) is [_, ..] outside)
            {
                return False(
                    $"{outside.Length} of the centres are outside the region{(instance.Problem is { HasPoints: true, Margin: > 0 } ? " or within its margin" : "")}",
                    outside.Select(circle => $"circle {circle} is outside, at {claim.Centres[circle]}")
                );
            }
            if (claim.Result is not null && instance.Problem.Count is { } count && count != claim.Centres.Count)
                return False($"the problem asks for {count} circles, but there are {claim.Centres.Count}", []);

            // The tolerance is the verifier's own accuracy, never the one that the file states.
            var packing = verifier.Measure(claim.Centres);
            var claimed = Math.Max(
                args.GetValue(radius)?.AsDistance(instance.Problem) ?? claim.LargestRadius(instance.Problem) ?? 0,
                (instance.Problem.WantedRadius ?? 0) * (1 - 1e-9)
            );
            var least = claimed * (1 - Math.Max(packing.Accuracy, claim.Result is null ? 1e-9 : 1e-12));
            if (packing.Radius < least || packing.Radius <= 0)
            {
                var offenders = verifier
                    .Constraints(
                        claim.Centres,
                        Math.Min(least - packing.Radius, instance.Arena.TypicalRadius(claim.Centres.Count))
                    )
                    .Where(constraint => constraint.Radius <= least);
                var excess =
                    packing.Radius > 0
                        ? Invariant($"; the claim is {100 * (claimed / packing.Radius - 1):G3}% too large")
                        : "";
                return False(
                    Invariant(
                        $"the radius {claimed:G15} is claimed, but the centres allow only {packing.Radius:G15}{excess}"
                    ),
                    offenders
                        .OrderBy(constraint => constraint.Radius)
                        .DistinctBy(constraint => (constraint.From, constraint.To))
                        .Select(Describe)
                );
            }

            Tables.Facts([
                ("claim", claimed > 0 ? Invariant($"true: radius {claimed:G15}") : null),
                .. Summary.Of(new Result(instance.Problem, packing) { Method = claim.Result?.Method }),
            ]);
            return ExitCode.Done;
        });
    }

    private static string Describe(Constraint constraint) =>
        constraint switch
        {
            { IsPair: true } => Invariant(
                $"circles {constraint.From} and {constraint.To} overlap above radius {constraint.Radius:G15}"
            ),
            { IsWall: true } => Invariant(
                $"circle {constraint.From} crosses the boundary above radius {constraint.Radius:G15}"
            ),
            _ => Invariant($"circle {constraint.From} overlaps a fixed one above radius {constraint.Radius:G15}"),
        };

    private static int False(string verdict, IEnumerable<string> faults)
    {
        var all = faults.ToList();
        Console.WriteLine($"false: {verdict}");
        all.Take(Named).ToList().ForEach(fault => Console.WriteLine($"  {fault}"));
        if (all.Count > Named)
            Console.WriteLine($"  and {all.Count - Named} more");
        return ExitCode.Failed;
    }
}
