namespace Agopec.Core.Search.Compression;

/// <summary>
/// How many steps a relaxation may take: as many as this much work pays for, between a least and a most.
/// </summary>
internal readonly record struct StepAllowance(double Work, double Least, double Most)
{
    /// <summary>The steps for this many circles, under a metric whose step costs this many times the plane's.</summary>
    public double For(int count, double stepCost = 1) => Math.Min(Math.Max(Least, Work / count / stepCost), Most);
}
