using System.Runtime.CompilerServices;
using Agopec.Core.Problems.Speeds;
using Agopec.Core.Regions;

namespace Agopec.Core.Distance.Geodesics;

/// <summary>
/// Pulls a polyline taut: the least travel time, by Simpson's rule on each piece, over sideways moves of its points.
/// The stiffness of a taut string, which is tridiagonal, stands in for the Hessian.
/// </summary>
internal sealed class Polyline(SpeedField field, double featureSize)
{
    /// <summary>A step that gains nothing raises the damping by this factor.</summary>
    private const double DampingGrowth = 4;

    /// <summary>The damping after such a step is at least this.</summary>
    private const double LeastDamping = 0.25;

    /// <summary>The upper limit on a step, in Newton steps.</summary>
    private const double LongestStride = 4;

    /// <summary>A step is at most this many times as long as the last, in Newton steps.</summary>
    private const double StrideGrowth = 3;

    /// <summary>A concave wall cancels at most this share of the string's stiffness, which so stays positive.</summary>
    private const double MostSoftening = 0.9;

    private readonly Probe probe = new();
    private Point[] points = [];
    private Point[] trial = [];
    private Point[] samples = [];
    private Point[] gradient = [];
    private Point[] trialGradient = [];
    private Point[] normals = [];
    private double[] tension = [];
    private double[] roughness = [];
    private double[] step = [];
    private double[] ratio = [];
    private int pieces;

    public ReadOnlySpan<Point> Points => points.AsSpan(0, pieces + 1);

    /// <summary>The gradient of the time in the first point.</summary>
    public Point StartSlope => gradient[0];

    public Point EndSlope => gradient[pieces];

    /// <summary>
    /// Lays this many pieces of equal length along <paramref name="path"/>, which may be <see cref="Points"/>.
    /// </summary>
    [MethodImpl(Lanes.Kernel)]
    public void Lay(ReadOnlySpan<Point> path, int count, Wall? wall)
    {
        Lanes.Reserve(ref trial, count + 1);
        double length = Length(path);
        double covered = 0;
        double piece = (path[1] - path[0]).Length;
        for (int k = 0, at = 0; k < count; k++)
        {
            var wanted = length * k / count;
            while (covered + piece < wanted && at < path.Length - 2)
            {
                covered += piece;
                at++;
                piece = (path[at + 1] - path[at]).Length;
            }
            trial[k] = path[at] + (piece > 0 ? (wanted - covered) / piece : 0) * (path[at + 1] - path[at]);
        }

        trial[count] = wall?.Foot(path[^1]) ?? path[^1];
        (points, trial) = (trial, points);
        pieces = count;
        Lanes.Reserve(ref trial, count + 1);
        Lanes.Reserve(ref samples, 2 * count + 1);
        Lanes.Reserve(ref gradient, count + 1);
        Lanes.Reserve(ref trialGradient, count + 1);
        Lanes.Reserve(ref normals, count + 1);
        Lanes.Reserve(ref tension, count + 1);
        Lanes.Reserve(ref roughness, count + 1);
        Lanes.Reserve(ref step, count + 1);
        Lanes.Reserve(ref ratio, count + 1);
    }

    /// <summary>A path with no point twice in a row. It keeps both its ends, even if they are one.</summary>
    public static Point[] WithoutRepeats(Point[] points) =>
        points.Where((point, k) => k == 0 || point != points[k - 1]).ToArray() is { Length: > 1 } kept
            ? kept
            : [points[0], points[0]];

    public static double Length(ReadOnlySpan<Point> path)
    {
        var length = 0.0;
        for (var k = 1; k < path.Length; k++)
            length += (path[k] - path[k - 1]).Length;
        return length;
    }

    /// <summary>Returns the time once a step would gain less than <paramref name="tolerance"/> of it.</summary>
    [MethodImpl(Lanes.Kernel)]
    public double Tighten(Wall? wall, double tolerance, int steps)
    {
        double time = Time(points, gradient);
        double stride = 1;
        double damping = 0;
        for (var taken = 0; taken < steps && time > 0; taken++)
        {
            var gain = Direction(wall, damping);
            if (!(gain * Math.Min(1, 8 * stride) > tolerance * time))
                break;
            for (var k = 0; k <= pieces; k++)
                trial[k] = points[k] + stride * step[k] * normals[k];
            trial[pieces] = wall?.Foot(trial[pieces]) ?? points[pieces];
            var next = Time(trial, trialGradient);
            if (!(next < time))
            {
                // Sharp valleys, as on a raster, need short steps where the ground is steep.
                stride = Math.Min(stride, 2) / 2;
                damping = Math.Max(DampingGrowth * damping, LeastDamping);
                continue;
            }

            var left = 0.0;
            for (var k = 1; k <= pieces; k++)
                left -= step[k] * trialGradient[k].Dot(normals[k]);

            // The secant rule, within bounds.
            var secant = stride / Math.Max(1 - left / gain, 1 / LongestStride);
            stride = Math.Clamp(secant, 0.5 * stride, Math.Min(LongestStride, StrideGrowth * stride));
            damping = damping / 2;
            time = next;
            (points, trial) = (trial, points);
            (gradient, trialGradient) = (trialGradient, gradient);
        }

        return time;
    }

    [MethodImpl(Lanes.Kernel)]
    private double Time(Point[] path, Point[] slopes)
    {
        for (var k = 0; k < pieces; k++)
        {
            samples[2 * k] = path[k];
            samples[2 * k + 1] = 0.5 * (path[k] + path[k + 1]);
        }
        samples[2 * pieces] = path[pieces];
        probe.Read(field, samples.AsSpan(0, 2 * pieces + 1));
        Span<double> slowness = probe.Slowness.Numbers();
        Span<double> slopeX = probe.SlopeX.Numbers();
        Span<double> slopeY = probe.SlopeY.Numbers();
        var time = 0.0;
        slopes[0] = default;
        for (var k = 0; k < pieces; k++)
        {
            var along = path[k + 1] - path[k];
            double length = along.Length + 1e-100;
            double mean = (slowness[2 * k] + 4 * slowness[2 * k + 1] + slowness[2 * k + 2]) / 6;
            var middle = new Point(slopeX[2 * k + 1], slopeY[2 * k + 1]);
            time += length * mean;
            tension[k] = mean / length;
            roughness[k] = length * (Math.Abs(middle.X) + Math.Abs(middle.Y)) / featureSize;
            slopes[k] += length / 6 * (new Point(slopeX[2 * k], slopeY[2 * k]) + 2 * middle) - tension[k] * along;
            slopes[k + 1] =
                length / 6 * (new Point(slopeX[2 * k + 2], slopeY[2 * k + 2]) + 2 * middle) + tension[k] * along;
        }

        return time;
    }

    /// <summary>
    /// Solves for the sideways steps by Thomas's algorithm, and returns the rate at which they shorten the time.
    /// </summary>
    [MethodImpl(Lanes.Kernel)]
    private double Direction(Wall? wall, double damping)
    {
        var compliance = 1 / tension[0];
        step[0] = 0;
        ratio[0] = 0;
        for (var k = 1; k < pieces; k++)
        {
            normals[k] = (points[k + 1] - points[k - 1]).Unit.Left;
            var pivot =
                1 / (tension[k - 1] * (1 - ratio[k - 1]) + tension[k] + damping * (roughness[k - 1] + roughness[k]));
            step[k] = (tension[k - 1] * step[k - 1] - gradient[k].Dot(normals[k])) * pivot;
            ratio[k] = tension[k] * pivot;
            compliance += 1 / tension[k];
        }

        step[pieces] = wall is { } slide ? Slide(slide, compliance, damping) : 0;
        var gain = -step[pieces] * gradient[pieces].Dot(normals[pieces]);
        for (var k = pieces - 1; k > 0; k--)
        {
            step[k] += ratio[k] * step[k + 1];
            gain -= step[k] * gradient[k].Dot(normals[k]);
        }

        return gain;
    }

    /// <summary>The step of the last point along its wall, stopped at the wall's ends.</summary>
    private double Slide(Wall wall, double compliance, double damping)
    {
        var end = points[pieces];
        var last = pieces - 1;
        var tangent = wall.Tangent(end);
        var normal = tangent.Dot(normals[last]) < 0 ? -1 * tangent : tangent;
        normals[pieces] = normal;
        var curvature = wall.IsRound ? Math.Max(gradient[pieces].Length / wall.Radius, -MostSoftening / compliance) : 0;
        var free =
            (tension[last] * step[last] - gradient[pieces].Dot(normal))
            / (tension[last] * (1 - ratio[last]) + curvature + damping * roughness[last]);
        return wall.IsRound ? free : (wall.Foot(end + free * normal) - end).Dot(normal);
    }
}
