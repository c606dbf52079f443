namespace System.Runtime.CompilerServices;

/// <summary>
/// The runtime knows this attribute by name. It lets woven code use internal types, which keeps them out of the public
/// API.
/// </summary>
[AttributeUsage(AttributeTargets.Assembly, AllowMultiple = true)]
internal sealed class IgnoresAccessChecksToAttribute(string assemblyName) : Attribute
{
    public string AssemblyName { get; } = assemblyName;
}
