using Agopec.Contracts;
using Agopec.Core.Basics;
using Agopec.Core.Questions;
using Agopec.Core.Verification;
using Agopec.Formats.Results;
using Agopec.Formats.Text;

namespace Agopec.Cli.Commands;

internal sealed class VerifyCommand : Command
{
    /// <summary>The most faults that are listed one by one.</summary>
    private const int Named = 10;

    /// <summary>The share by which a result's claim may be off for its digits.</summary>
    private const double FullRounding = 1e-12;

    /// <summary>The share by which the claim of any other file may be off for its digits.</summary>
    private const double PrintedRounding = 1e-9;

    public VerifyCommand()
        : base("verify", "Measure a packing or a covering again from its centres; exit 1 if its claim is false")
    {
        var source = new ClaimArguments(this);
        var radius = this.With(
            Parsers.Length("--radius", "The radius to check, or a list's size or scale [default: the file's own]")
        );
        radius.Aliases.Add("--size");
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
            if (verifier.Misplaced(claim.Centres) is var (reason, misplaced))
                return False(reason, misplaced);
            if (claim.Result is not null && instance.Problem.Count is { } count && count != claim.Centres.Count)
                return False(
                    $"the problem asks for {Counted.Of(count, "circle")}, but {Counted.ThereAre(claim.Centres.Count)}",
                    []
                );

            var packing = verifier.Measure(claim.Centres);
            Summary.WarnIfImprecise(instance, packing);
            var claimed = args.GetValue(radius)?.AsDistance(instance.Problem) ?? claim.BoldestClaim(instance.Problem);
            if (
                verifier.Refute(packing, claimed, claim.Result is null ? PrintedRounding : FullRounding)
                is var (untrue, offenders)
            )
                return False(untrue, offenders);

            if (Misstatements(claim, packing, instance, verifier) is [_, ..] misstated)
                return False("the centres hold, but the result states more that does not", misstated);

            if (exactClaim is { HasRoundedProblem: true })
                Messages.Warn(
                    "some of the problem's numbers were computed, or come from another file; they count with their 17 digits"
                );
            if (exactClaim?.Faults() is [_, ..] faults)
            {
                return False(
                    "the claim holds to rounding, but not exactly as written; a .pck file has its radius rounded down",
                    faults.Select(fault => PackingVerifier.Describe(new(fault.From, fault.To, 0, default, default)))
                );
            }

            var verdict = exactClaim is null ? "true" : "exactly true as written";
            Tables.Facts([
                (
                    "claim",
                    (claimed ?? instance.Ask.Wanted?.Value) is > 0 and var held
                        ? Invariant($"{verdict}: {instance.Question.Measured.Name} {held:G15}")
                        : null
                ),
                .. Summary.Of(new Result(instance.Problem, packing) { Method = claim.Result?.Method }, instance),
            ]);
            return ExitCode.Done;
        });
    }

    /// <summary>What a result says of its own problem does not count against it in another.</summary>
    private static List<string> Misstatements(Claim claim, Packing measured, Instance instance, Verifier verifier) =>
        claim.Result is { } stated && ReferenceEquals(stated.Problem, instance.Problem)
            ? [.. new Statements(stated, measured, instance, stated.Version == Product.Version).Faults(verifier)]
            : [];

    /// <summary>The digits of --radius as typed, or of its value if it has a unit.</summary>
    private static string? Digits(ParseResult args, Option<Quantity?> radius, Problem problem) =>
        args.GetValue(radius) switch
        {
            null => null,
            { Unit: null } => Numbers.Plain(args.GetResult(radius)!.Tokens[0].Value),
            var length => Invariant($"{length.AsDistance(problem)}"),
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
