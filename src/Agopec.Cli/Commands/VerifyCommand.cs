using Agopec.Core.Basics;
using Agopec.Core.Verification;
using Agopec.Formats.Results;
using Agopec.Formats.Text;

namespace Agopec.Cli.Commands;

internal sealed class VerifyCommand : Command
{
    /// <summary>The most faults that are listed one by one.</summary>
    private const int Named = 10;

    public VerifyCommand()
        : base("verify", "Measure a packing again from its centres; exit 1 if its claim is false")
    {
        var source = new ClaimArguments(this);
        var radius = this.With(Parsers.Length("--radius", "The radius to check [default: the file's own]"));
        var exact = this.With(
            Parsers.Flag(
                "--exact",
                "Decide the claim in exact arithmetic, from the digits as written; for the plane at constant speed"
            )
        );
        SetAction(args =>
        {
            var (claim, instance) = source.Read(args);
            var exactClaim = args.GetValue(exact)
                ? InputException.Within("--exact", () =>
                    new ExactClaim(
                        claim,
                        instance.Problem,
                        source.ProblemText(args),
                        Digits(args, radius, instance.Problem)
                    )
                )
                : null;
            var verifier = instance.NewVerifier();
            if (verifier.Outside(claim.Centres) is [_, ..] outside)
            {
                return False(
                    $"{outside.Length} of the centres are outside the region{(instance.Problem is { HasPoints: true, Margin: > 0 } ? " or within its margin" : "")}",
                    outside.Select(circle => $"circle {circle} is outside, at {claim.Centres[circle]}")
                );
            }
            if (claim.Result is not null && instance.Problem.Count is { } count && count != claim.Centres.Count)
                return False($"the problem asks for {count} circles, but there are {claim.Centres.Count}", []);

            // The tolerance is the verifier's own accuracy, never the one that the file states. Where a limit
            // spoils that accuracy, it does not excuse a larger claim.
            var packing = verifier.Measure(claim.Centres);
            Summary.WarnIfImprecise(instance, packing);
            var claimed = Math.Max(
                args.GetValue(radius)?.AsDistance(instance.Problem) ?? claim.LargestRadius(instance.Problem) ?? 0,
                (instance.Problem.WantedRadius ?? 0) * (1 - Verifier.FitTolerance)
            );
            var tolerance = Math.Min(packing.Accuracy, instance.Metric.PromisedAccuracy);
            var least = claimed * (1 - Math.Max(tolerance, claim.Result is null ? 1e-9 : 1e-12));
            if (packing.Radius < least || packing.Radius <= 0)
            {
                var offenders = verifier
                    .Constraints(
                        claim.Centres,
                        Math.Min(least - packing.Radius, instance.Domain.TypicalRadius(claim.Centres.Count))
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
                        .Select(constraint => Invariant($"{Describe(constraint)} above radius {constraint.Radius:G15}"))
                );
            }

            if (exactClaim is { HasRoundedProblem: true })
                Messages.Warn(
                    "some of the problem's numbers were computed, or come from another file; they count with their 17 digits"
                );
            if (exactClaim?.Faults() is [_, ..] faults)
            {
                return False(
                    "the claim holds to rounding, but not exactly as written; a .pck file has its radius rounded down",
                    faults.Select(fault => Describe(new(fault.From, fault.To, 0, default, default)))
                );
            }

            var verdict = exactClaim is null ? "true" : "exactly true as written";
            Tables.Facts([
                ("claim", claimed > 0 ? Invariant($"{verdict}: radius {claimed:G15}") : null),
                .. Summary.Of(new Result(instance.Problem, packing) { Method = claim.Result?.Method }),
            ]);
            return ExitCode.Done;
        });
    }

    /// <summary>The digits of --radius as typed, or of its value if it has a unit.</summary>
    private static string? Digits(ParseResult args, Option<Quantity?> radius, Problem problem) =>
        args.GetValue(radius) switch
        {
            null => null,
            { Unit: null } => Numbers.Plain(args.GetResult(radius)!.Tokens[0].Value),
            var length => Invariant($"{length.AsDistance(problem)}"),
        };

    private static string Describe(Constraint constraint) =>
        constraint switch
        {
            { IsPair: true } => $"circles {constraint.From} and {constraint.To} overlap",
            { IsWall: true } => $"circle {constraint.From} crosses the boundary",
            _ => $"circle {constraint.From} overlaps a fixed one",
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
