namespace Agopec.Core.Basics;

/// <summary>An axis-aligned rectangle.</summary>
internal readonly record struct Box(double Left, double Bottom, double Right, double Top)
{
    public double Width => Right - Left;

    public double Height => Top - Bottom;

    public double Size => Math.Max(Width, Height);

    public Point Centre => new((Left + Right) / 2, (Bottom + Top) / 2);

    public static Box Around(Point a, Point b) =>
        new(Math.Min(a.X, b.X), Math.Min(a.Y, b.Y), Math.Max(a.X, b.X), Math.Max(a.Y, b.Y));

    public static Box Around(IEnumerable<Point> points) =>
        points.Select(p => Around(p, p)).Aggregate((a, b) => a.Union(b));

    public Box Union(Box other) =>
        new(
            Math.Min(Left, other.Left),
            Math.Min(Bottom, other.Bottom),
            Math.Max(Right, other.Right),
            Math.Max(Top, other.Top)
        );

    public Box Grown(double by) => new(Left - by, Bottom - by, Right + by, Top + by);

    public bool Covers(Box other) =>
        Left <= other.Left && Bottom <= other.Bottom && Right >= other.Right && Top >= other.Top;

    public bool Meets(Box other) =>
        Left <= other.Right && Bottom <= other.Top && Right >= other.Left && Top >= other.Bottom;

    public Box[] Quarters() =>
        [
            new(Left, Bottom, Centre.X, Centre.Y),
            new(Centre.X, Bottom, Right, Centre.Y),
            new(Left, Centre.Y, Centre.X, Top),
            new(Centre.X, Centre.Y, Right, Top),
        ];

    public double DistanceSquared(Point p)
    {
        var x = double.MaxNative(double.MaxNative(Left - p.X, p.X - Right), 0);
        var y = double.MaxNative(double.MaxNative(Bottom - p.Y, p.Y - Top), 0);
        return x * x + y * y;
    }

    public override string ToString() => $"{new Point(Left, Bottom)} to {new Point(Right, Top)}";
}
