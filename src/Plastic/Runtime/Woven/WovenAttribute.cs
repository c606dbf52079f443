namespace Plastic.Runtime;

/// <summary>Marks an assembly that has been woven.</summary>
[AttributeUsage(AttributeTargets.Assembly)]
internal sealed class WovenAttribute : Attribute;
