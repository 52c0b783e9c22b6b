namespace Agopec.Core.Search.Compression;

/// <summary>
/// Relaxes a disturbed layout in short spells, and gives up as soon as the rate at which its enthalpy falls could not
/// bring it under a cutoff. Most hops fail, so this saves most of their cost.
/// </summary>
/// <param name="StepsPerLook">The minimiser's steps between two looks at the enthalpy.</param>
/// <param name="MostLooks">The most looks.</param>
/// <param name="MostLooksAhead">It gives up if, at the present rate, the cutoff is more looks away than this.</param>
/// <param name="RestingForce">The layout is at rest when the typical force is this share of the pressure.</param>
internal readonly record struct HopefulDescent(
    int StepsPerLook,
    int MostLooks,
    double MostLooksAhead,
    double RestingForce
)
{
    /// <summary>Under the cutoff, a fall between two looks that is too small to go on for.</summary>
    public double LeastFall { get; init; } = double.NegativeInfinity;

    /// <summary>An enthalpy that is low enough to stop at.</summary>
    public double LowEnough { get; init; } = double.NegativeInfinity;

    /// <summary>Relaxes the layout that the minimiser holds, and returns the enthalpy at which it stopped.</summary>
    public double Relax<TEnergy>(Lbfgs<TEnergy> minimiser, double cutoff, CancellationToken stop)
        where TEnergy : Energy
    {
        var before = double.MaxValue;
        for (var look = 0; look < MostLooks; look++)
        {
            var isAtRest = minimiser.Descend(StepsPerLook, RestingForce, stop);
            var enthalpy = minimiser.Enthalpy;
            var fall = before - enthalpy;
            var isDecided = enthalpy > cutoff ? enthalpy - cutoff > MostLooksAhead * fall : fall < LeastFall;
            if (isAtRest || isDecided || enthalpy < LowEnough)
                break;
            before = enthalpy;
        }

        return minimiser.Enthalpy;
    }
}
