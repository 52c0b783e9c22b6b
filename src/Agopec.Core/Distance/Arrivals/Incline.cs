using Agopec.Core.Distance.Integration;

namespace Agopec.Core.Distance.Arrivals;

/// <summary>A time that is a linear function of the place.</summary>
/// <param name="Origin">A place.</param>
/// <param name="Time">The time there.</param>
/// <param name="Slope">Its gradient.</param>
internal readonly record struct Incline(Point Origin, double Time, Point Slope)
{
    public double At(Point place) => Time + Slope.Dot(place - Origin);

    /// <summary>The place in a tile where the least of some inclines is greatest, and that time.</summary>
    /// <remarks>
    /// The least is concave, so it is greatest at a corner of the part in which one incline is the least.
    /// </remarks>
    public static (Point Place, double Time) Summit(Tile tile, IReadOnlyList<Incline> inclines)
    {
        // Places are taken from the middle, so that a tiny tile loses no digits.
        var middle = tile.Middle;
        var whole = new Tile(Array.ConvertAll(tile.Corners, corner => corner - middle));
        var summit = (Place: middle, Time: inclines.Min(incline => incline.At(middle)));
        foreach (var least in inclines)
        {
            var part = whole;
            for (var k = 0; k < inclines.Count && part.Corners.Length > 0; k++)
                part = part.Split(
                    new(least.Slope - inclines[k].Slope, inclines[k].At(middle) - least.At(middle))
                ).Below;

            foreach (var corner in part.Corners)
            {
                var time = least.At(middle) + least.Slope.Dot(corner);
                if (time > summit.Time)
                    summit = (middle + corner, time);
            }
        }
        return summit;
    }
}
