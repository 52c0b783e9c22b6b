namespace Agopec.Oracle.Tests.Oracles;

/// <summary>A container less its holes, within the square from −1 − i to 1 + i.</summary>
internal sealed record Land(Patch Container, Patch[] Holes)
{
    /// <summary>Negative outside. It changes no faster than the place does.</summary>
    public double Depth(Complex place) => Holes.Select(hole => -hole.Depth(place)).Append(Container.Depth(place)).Min();

    /// <summary>
    /// A place of the land that is further than <paramref name="radius"/> from every centre, or null if there is none
    /// further than the radius plus the tolerance. Squares are quartered until each is covered or off the land.
    /// </summary>
    public Complex? Uncovered(Complex[] centres, double radius, double tolerance)
    {
        Complex[] quarters = [new(1, 1), new(1, -1), new(-1, 1), new(-1, -1)];
        Stack<(Complex Middle, double HalfSide)> squares = new([(Complex.Zero, 1)]);
        while (squares.TryPop(out var square))
        {
            var halfDiagonal = Math.Sqrt(2) * square.HalfSide;
            var distance = centres.Min(centre => (centre - square.Middle).Magnitude);
            if (distance + halfDiagonal <= radius + tolerance)
                continue;
            var depth = Depth(square.Middle);
            if (depth < -halfDiagonal)
                continue;
            if (depth >= 0 && distance > radius + tolerance / 2)
                return square.Middle;
            foreach (var quarter in quarters)
                squares.Push((square.Middle + square.HalfSide / 2 * quarter, square.HalfSide / 2));
        }

        return null;
    }
}
