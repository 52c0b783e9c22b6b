namespace Agopec.Core.Problems.Speeds;

/// <summary>
/// Follows light rays through a speed field (Fermat's principle), by fourth-order Runge-Kutta in travel time.
/// </summary>
internal static class Rays
{
    /// <summary>
    /// Where each ray from <paramref name="source"/> ends. An arrow gives a ray's direction, and by its length the
    /// travel time.
    /// </summary>
    public static Point[] Shoot(SpeedField field, Point source, Point[] arrows, int steps)
    {
        var count = arrows.Length;
        Point[] place = [.. arrows.Select(_ => source)];
        Point[] heading = [.. arrows.Select(arrow => arrow.Unit)];
        Point[] trial = new Point[count];
        Point[] trialHeading = new Point[count];
        Point[] move = new Point[count];
        Point[] turn = new Point[count];
        var probe = new Probe();
        for (var step = 0; step < steps; step++)
        {
            place.CopyTo(trial, 0);
            heading.CopyTo(trialHeading, 0);
            Array.Clear(move);
            Array.Clear(turn);
            foreach (var (weight, ahead) in (ReadOnlySpan<(double, double)>)[(1, 0.5), (2, 0.5), (2, 1), (1, 0)])
            {
                probe.Read(field, trial);
                for (var k = 0; k < count; k++)
                {
                    // dx/dt = heading / s, and the heading turns towards slower ground at the rate (∇s across it) / s².
                    double slowness = probe.SlownessAt(k);
                    double length = arrows[k].Length / steps / slowness;
                    Point moved = length * trialHeading[k];
                    Point turned = length / slowness * trialHeading[k].Cross(probe.SlopeAt(k)) * trialHeading[k].Left;
                    move[k] = move[k] + weight / 6 * moved;
                    turn[k] = turn[k] + weight / 6 * turned;
                    trial[k] = place[k] + ahead * moved;
                    trialHeading[k] = (heading[k] + ahead * turned).Unit;
                }
            }

            for (var k = 0; k < count; k++)
            {
                place[k] = place[k] + move[k];
                heading[k] = (heading[k] + turn[k]).Unit;
            }
        }

        return place;
    }

    /// <summary>
    /// The front that a wave from <paramref name="source"/> has after this time, so long as its rays do not cross.
    /// </summary>
    public static Point[] Front(SpeedField field, Point source, double time, int points) =>
        Shoot(field, source, [.. Enumerable.Range(0, points).Select(k => time * Point.AtTurn((double)k / points))], 16);
}
