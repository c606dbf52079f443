using Microsoft.Extensions.Logging;
using Plastic.Abstractions;

namespace Pages.Host;

/// <summary>Plastic's model, with render phases and mixins. Each query includes the base class's.</summary>
public sealed class PageModel(string className, ILogger logger, PageModel? parent)
    : MutableComponentModel(className, logger, parent)
{
    private readonly HashSet<Type> _phases = [];
    private readonly List<string> _mixins = [];

    /// <summary>The classes of the mixins, the base class's first.</summary>
    public IReadOnlyList<string> MixinClassNames => [.. Parent?.MixinClassNames ?? [], .. _mixins];

    private PageModel? Parent => (PageModel?)ParentModel;

    /// <summary>Whether the class has a method for the phase, which is named by its attribute.</summary>
    public bool HandlesPhase(Type phase) => _phases.Contains(phase) || Parent?.HandlesPhase(phase) == true;

    /// <summary>Records that the class has a method for the phase.</summary>
    public void AddRenderPhase(Type phase)
    {
        RequireWritable();
        _phases.Add(phase);
    }

    /// <summary>Records a mixin.</summary>
    public void AddMixinClassName(string mixinClassName)
    {
        RequireWritable();
        _mixins.Add(mixinClassName);
    }
}
