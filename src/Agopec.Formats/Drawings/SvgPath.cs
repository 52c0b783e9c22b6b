using System.Globalization;
using System.Text.RegularExpressions;
using Agopec.Formats.Text;

namespace Agopec.Formats.Drawings;

/// <summary>
/// Reads path data by the grammar of SVG 1.1, section 8.3. The SVG libraries keep only single precision, which would
/// move an edge by more than an exact fit allows.
/// </summary>
internal sealed partial class SvgPath(string data)
{
    private readonly List<(List<Curve> Curves, bool Closed)> subpaths = [([], false)];
    private int at;
    private Point start;
    private Point pen;

    /// <summary>The last control point of the command before, and that command's degree.</summary>
    private (Point Control, int Degree) previous;

    [GeneratedRegex(@"\G[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")]
    private static partial Regex Numeral { get; }

    private bool HasMore
    {
        get
        {
            while (at < data.Length && (char.IsWhiteSpace(data[at]) || data[at] == ','))
                at++;
            return at < data.Length;
        }
    }

    public static double[] Numbers(string list)
    {
        var reader = new SvgPath(list);
        List<double> numbers = [];
        while (reader.HasMore)
            numbers.Add(reader.Number());
        return [.. numbers];
    }

    public List<(List<Curve> Curves, bool Closed)> Subpaths()
    {
        var command = ' ';
        while (HasMore)
        {
            // Numbers with no letter repeat the last command, and after a move they draw lines.
            command = char.IsAsciiLetter(data[at])
                ? data[at++]
                : command switch
                {
                    'M' => 'L',
                    'm' => 'l',
                    'Z' or 'z' => ' ',
                    _ => command,
                };
            Follow(char.ToUpperInvariant(command), char.IsLower(command) ? pen : default);
        }
        return subpaths;
    }

    private void Follow(char command, Point origin)
    {
        var (control, degree) = previous;
        previous = default;
        Point Next() => origin + new Point(Number(), Number());
        Point Reflected(int wanted) => degree == wanted ? 2 * pen - control : pen;
        switch (command)
        {
            case 'M':
                start = Next();
                Lift(closed: false);
                break;
            case 'Z':
                Draw(pen, start);
                Lift(closed: true);
                break;
            case 'L':
                Draw(pen, Next());
                break;
            case 'H':
                Draw(pen, pen with { X = origin.X + Number() });
                break;
            case 'V':
                Draw(pen, pen with { Y = origin.Y + Number() });
                break;
            case 'C' or 'S':
                Draw(pen, command == 'C' ? Next() : Reflected(3), Next(), Next());
                break;
            case 'Q' or 'T':
                Draw(pen, command == 'Q' ? Next() : Reflected(2), Next());
                break;
            case 'A':
                DrawArc(
                    new(Math.Abs(Number()), Math.Abs(Number())),
                    Affine.Turn(Number()).Across,
                    Flag(),
                    Flag(),
                    Next()
                );
                break;
            default:
                throw Fault();
        }
    }

    private void Lift(bool closed)
    {
        subpaths[^1] = (subpaths[^1].Curves, closed);
        subpaths.Add(([], false));
        pen = start;
    }

    private void Draw(params Point[] controls)
    {
        subpaths[^1].Curves.Add(controls.Length == 2 ? Curve.Line(controls[0], controls[1]) : Curve.Bezier(controls));
        previous = (controls[^2], controls.Length - 1);
        pen = controls[^1];
    }

    /// <summary>
    /// The centre is found where the ellipse is the unit circle. Radii that are too small grow until they reach.
    /// </summary>
    private void DrawArc(Point radii, Point axis, bool isLarge, bool isPositive, Point end)
    {
        if (radii.X == 0 || radii.Y == 0 || end == pen)
        {
            Draw(pen, end);
            return;
        }
        var turned = (0.5 * (end - pen)).Turned(axis.Conjugate);
        var half = new Point(turned.X / radii.X, turned.Y / radii.Y);
        var growth = Math.Max(1, half.Length);
        half = 1 / growth * half;
        var centre = (isLarge == isPositive ? -1 : 1) * Math.Sqrt(Math.Max(0, 1 - half.LengthSquared)) * half.Left.Unit;
        var from = Math.Atan2(-half.Y - centre.Y, -half.X - centre.X);
        var to = Math.Atan2(half.Y - centre.Y, half.X - centre.X);
        var major = growth * radii.X * axis;
        var minor = growth * radii.Y * axis.Left;
        var sweep = isPositive ? DxfCurves.Sweep(from, to) : -DxfCurves.Sweep(to, from);
        subpaths[^1]
            .Curves.Add(Curve.Arc(0.5 * (pen + end) + centre.X * major + centre.Y * minor, major, minor, from, sweep));
        pen = end;
    }

    private double Number()
    {
        if (!HasMore || Numeral.Match(data, at) is not { Success: true } match)
            throw Fault();
        at += match.Length;
        var number = double.Parse(match.ValueSpan, CultureInfo.InvariantCulture);
        Limits.RequireCoordinate(number);
        return number;
    }

    /// <summary>A flag is one digit, and needs nothing between it and the next number.</summary>
    private bool Flag() => HasMore && data[at] is '0' or '1' ? data[at++] == '1' : throw Fault();

    private InputException Fault() =>
        new(
            $"cannot read the numbers at '{InputFile.Excerpt(data.AsSpan(Math.Max(0, Math.Min(at, data.Length) - 8)))}'"
        );
}
