using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace Plastic.Planning;

/// <summary>What a <see cref="PlasticManagerBuilder"/> has been told.</summary>
internal sealed class BuilderSettings
{
    public List<string> AssemblyPaths { get; } = [];

    public List<string> Namespaces { get; } = [];

    public List<Participant> Participants { get; } = [];

    public List<Action<ClassLoading>> Listeners { get; } = [];

    public List<Func<Type, IClassInstantiator<object>, IClassInstantiator<object>>> InstantiatorHooks { get; } = [];

    public HostTypes Host { get; } = new();

    public TransformationOptions Options { get; set; }

    public IServiceProvider? Services { get; set; }

    public ILoggerFactory Logging { get; set; } = NullLoggerFactory.Instance;

    public string? CacheDirectory { get; set; }
}
