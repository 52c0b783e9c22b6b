namespace Agopec.Core.Regions;

/// <summary>How much of a shape lies in a region.</summary>
internal enum Overlap
{
    None,
    Part,
    Whole,
}
