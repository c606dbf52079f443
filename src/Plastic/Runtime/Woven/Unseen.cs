namespace Plastic.Runtime;

/// <summary>
/// The type of a field that the weaver adds to an instance for itself. All values are equal, so that code which
/// compares two objects field by field, through reflection, gives what it gave without that field.
/// </summary>
internal struct Unseen<T>
{
#pragma warning disable CS0649 // Woven code assigns it.
    public T Value;
#pragma warning restore CS0649

    public override readonly bool Equals(object? obj) => obj is Unseen<T>;

    public override readonly int GetHashCode() => 0;

    public override readonly string ToString() => "";
}
