namespace Agopec.Core.Distance.Measuring;

/// <summary>
/// The verifier's way of measuring a packing under one metric. Centres are on the chart. One thread at a time.
/// </summary>
internal abstract class Measurer(ContactTolerance contactTolerance)
{
    public ContactTolerance ContactTolerance => contactTolerance;

    /// <summary>The relative error that the constraints' own errors do not show.</summary>
    public virtual double Doubt => 0;

    /// <summary>
    /// In typical radii, the slack with which every measurement is made. Where the least depends a little on the slack,
    /// this makes it the same for all who ask.
    /// </summary>
    public double LeastSlack { get; init; }

    /// <summary>Every constraint that allows a radius within <paramref name="slack"/> of the least.</summary>
    public abstract List<Constraint> Constraints(Point[] centres, double slack, CancellationToken stop);

    /// <summary>The path behind a constraint; none where paths are straight.</summary>
    public virtual Point[] PathOf(Constraint constraint, Point[] centres) => [];

    /// <summary>The share of the container that these circles cover at this radius.</summary>
    public abstract double Density(Areas areas, Point[] centres, double radius);
}

/// <summary>When a constraint counts as a contact.</summary>
/// <param name="Slack">In typical radii, the gap that is always a contact.</param>
/// <param name="Reach">In typical radii, the widest gap that can be one.</param>
/// <param name="Errors">
/// A gap within this many times the constraints' error is one too: no polish can have closed it.
/// </param>
internal readonly record struct ContactTolerance(double Slack, double Reach = 0, double Errors = 0);
