// The signature of an init setter names IsExternalInit, and the build for .NET Standard declares that type itself. A
// worker that was compiled against that build looks for the type here, so the other builds forward it.
#if !NETSTANDARD
using System.Runtime.CompilerServices;

[assembly: TypeForwardedTo(typeof(IsExternalInit))]
#endif
