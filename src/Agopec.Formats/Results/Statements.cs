using Agopec.Core.Questions;
using Agopec.Core.Verification;

namespace Agopec.Formats.Results;

/// <summary>Checks what a result states besides its measured figure.</summary>
/// <param name="stated">The result as its file has it.</param>
/// <param name="measured">What the verifier measured of its centres.</param>
/// <param name="instance">Its problem.</param>
/// <param name="isOfThisVersion">
/// Whether this version wrote it. An earlier one had other proofs and tolerances, so only what is plainly false counts
/// against its results.
/// </param>
internal sealed class Statements(Result stated, Packing measured, Instance instance, bool isOfThisVersion)
{
    /// <summary>The share by which a density may be off where distance is straight.</summary>
    private const double DensityRounding = 1e-4;

    /// <summary>The share by which it may be off under a speed, where it is estimated on a grid.</summary>
    private const double DensityError = 0.05;

    /// <summary>A stated accuracy may be this many times finer than the measured one, which is an estimate.</summary>
    private const double AccuracyFactor = 10;

    /// <summary>The last digit of a number, as a share of it. A finer stated accuracy is read as this one.</summary>
    private const double FinestAccuracy = 2.2e-16;

    /// <summary>The share by which a bound may be off for its digits.</summary>
    private const double BoundRounding = 1e-9;

    /// <summary>Each statement that is false, in words.</summary>
    public IEnumerable<string> Faults(Verifier verifier) =>
        [
            .. BoundFaults(),
            .. verifier.Misstatements(stated.Packing, measured),
            .. isOfThisVersion ? DetailFaults() : [],
        ];

    private IEnumerable<string> BoundFaults()
    {
        if (stated.StatedBound is not { } bound)
            yield break;

        var question = instance.Question;
        var name = question.Optimised.SeeksLeast ? "lower bound" : "upper bound";
        if (question.Refutes(question.Score(measured.Centers.Count, measured.Measured.Value), bound))
        {
            yield return Invariant($"the {name} {bound} is refuted by the result's own centres");
            yield break;
        }
        if (!isOfThisVersion)
            yield break;

        var proved = question.PlainBound(instance.Ask) ?? instance.Bound;
        if (proved is not { } known)
            yield return Invariant($"the {name} {bound} is stated, but none can be proved");
        else if (question.Optimised.Merit(known - bound) > BoundRounding * Math.Abs(known))
            yield return Invariant($"the {name} {bound} is stated, but only {known} can be proved");
    }

    /// <summary>A member that the file leaves out reads as 0 or as empty, and states nothing.</summary>
    private IEnumerable<string> DetailFaults()
    {
        var packing = stated.Packing;
        var tolerance = instance.Domain.PathsAreStraight ? DensityRounding : DensityError;
        (string Name, double Stated, double Measured)[] densities =
        [
            ("density", packing.Density, measured.Density),
            ("density of barriers", packing.BarrierDensity, measured.BarrierDensity),
        ];
        foreach (var (name, given, found) in densities)
        {
            if (given != 0 && Math.Abs(given - found) > tolerance * Math.Max(given, found))
                yield return Invariant($"the {name} {given:G6} is stated, but it is {found:G6}");
        }

        if (packing.Accuracy > 0 && AccuracyFactor * Math.Max(packing.Accuracy, FinestAccuracy) < measured.Accuracy)
            yield return Invariant($"the accuracy {packing.Accuracy:0e0} is stated, but it is {measured.Accuracy:0e0}");
        foreach (var (first, second) in packing.Contacts.Except(measured.Contacts))
            yield return $"circles {first} and {second} are said to touch, but do not";
        foreach (var circle in packing.BoundaryContacts.Except(measured.BoundaryContacts))
            yield return $"circle {circle} is said to touch the boundary, but does not";
        foreach (var circle in packing.Rattlers.Except(measured.Rattlers))
            yield return $"circle {circle} is said to be loose, but is held";
    }
}
