using System.Numerics;
using Agopec.Core.Problems;
using Agopec.Core.Regions;

namespace Agopec.Core.Distance.Geodesics;

/// <summary>
/// Bends a route into the geodesic beside it. The number of pieces doubles until the time settles. On a smooth field
/// the error goes in even powers of the piece length, and Richardson's extrapolation removes the first two.
/// </summary>
internal sealed class RouteBender(Domain domain, RouteTuning tuning)
{
    /// <summary>The fewest straight pieces that a route is first divided into.</summary>
    private const int LeastPieces = 8;

    /// <summary>A share of the time. No more digits than this are sought.</summary>
    private const double SettledError = 2e-11;

    /// <summary>An end has come to rest on its wall when a round moves it by less than this share of a piece.</summary>
    private const double RestingSlide = 0.05;

    /// <summary>The most rounds in which an end slides along its wall.</summary>
    private const int MostSlides = 16;

    /// <summary>While an end still slides, tightening stops at a gain of this share of the time.</summary>
    private const double SlidingTolerance = 1e-6;

    /// <summary>The error is of second order if the ratio of two changes in a row is within this of 4.</summary>
    private const double OrderTolerance = 0.1;

    private readonly Polyline line = new(domain.Field, domain.FeatureSize);

    /// <summary>
    /// The geodesic and its constraint. One that plainly allows more than <paramref name="ceiling"/> is left coarse.
    /// </summary>
    public (Route Route, Constraint Constraint) Bend(Route route, double ceiling)
    {
        Wall? wall = route.To == Constraint.Boundary ? domain.Region.Boundary.Walls[route.Wall] : null;
        var wanted = Polyline.Length(route.Points) / domain.FeatureSize / tuning.FirstPieceLength;
        var pieces = (int)
            BitOperations.RoundUpToPowerOf2((uint)Math.Clamp(wanted, LeastPieces, tuning.MostFirstPieces));
        var finest = Math.Max(tuning.Refinement * pieces, tuning.LeastFinalPieces);
        Settle(route, pieces, wall);

        var time = Tightened(pieces, wall);
        var earlierChange = double.NaN;
        var earlierOnce = double.NaN;
        for (var level = 1; ; level++)
        {
            pieces *= 2;
            var coarser = time;
            time = Tightened(pieces, wall);
            var change = time - coarser;
            var once = time + change / 3;

            // Extrapolation holds only while each doubling changes the time by a quarter as much as the last.
            var secondOrder = Math.Abs(earlierChange - 4 * change) <= OrderTolerance * Math.Abs(change) + 1e-14 * time;
            var estimate = secondOrder ? once + (once - earlierOnce) / 15 : time;
            var unextrapolatedError = Math.Abs(change) + (level > 1 ? Math.Abs(earlierChange) / 4 : 0);
            var error = secondOrder ? Math.Abs(once - earlierOnce) / tuning.ExtrapolationGain : unextrapolatedError;

            var settled = level > 1 && error <= SettledError * time;
            var slack = ConstraintOf(route, estimate - 2 * error, 0).Radius > ceiling;
            var needsMore = error > tuning.ToleratedError * time;
            if (pieces >= (needsMore ? 2 * finest : finest) || settled || slack)
                return (route with { Points = line.Points.ToArray() }, ConstraintOf(route, estimate, error));
            earlierChange = change;
            earlierOnce = once;
        }
    }

    private double Tightened(int pieces, Wall? wall)
    {
        line.Lay(line.Points, pieces, wall);
        return line.Tighten(wall, tuning.Tolerance, tuning.Steps);
    }

    /// <summary>
    /// An end that meets its wall aslant slides by only about a piece before the points bunch up, so they are laid
    /// afresh until it rests.
    /// </summary>
    private void Settle(Route route, int pieces, Wall? wall)
    {
        for (var round = 0; round < MostSlides; round++)
        {
            line.Lay(round == 0 ? route.Points : line.Points, pieces, wall);
            var end = line.Points[^1];
            line.Tighten(wall, Math.Max(tuning.Tolerance, SlidingTolerance), tuning.Steps);
            if ((line.Points[^1] - end).Length <= RestingSlide * Polyline.Length(line.Points) / pieces)
                return;
        }
    }

    private Constraint ConstraintOf(Route route, double time, double error) =>
        route.To == Constraint.Boundary
            ? domain.WallConstraint(route.From, time, line.StartSlope, error)
            : domain.PairConstraint(route.From, route.To, time, line.StartSlope, line.EndSlope, error);
}
