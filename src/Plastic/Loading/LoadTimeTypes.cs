using System.Reflection;
using System.Runtime.Loader;
using Plastic.Hosting;
using Plastic.Model;
using Plastic.Planning;
using Plastic.Reading;

namespace Plastic.Loading;

/// <summary>Loaded types at load time, when the inputs' own types are still to come.</summary>
internal sealed class LoadTimeTypes(IReadOnlyList<AssemblyFile> inputs, AssemblyLocator locator, bool unloadable)
    : IRuntimeTypes
{
    private WovenContext? _context;
    private WovenContext? _originals;

    /// <summary>
    /// The context of the woven assemblies. If a worker is collectible it must be too, or it could not refer to that
    /// worker.
    /// </summary>
    public WovenContext Context =>
        _context ??= new WovenContext(locator, unloadable || locator.Used.Values.Any(used => used.IsCollectible));

    public bool IsReloaded(string assembly) => inputs.Any(input => input.Name == assembly);

    public Type Load(TypeFacts type) => ContextTypes.Load(Context, type);

    public StandInType StandIn(TypeRef type, Func<Type?> loaded) => new LoadingType(type, loaded);

    public Type LoadOriginal(TypeFacts type)
    {
        if (!IsReloaded(type.Assembly))
        {
            return Load(type);
        }

        if (_originals is null)
        {
            _originals = new WovenContext(locator, isCollectible: true);
            foreach (var input in inputs)
            {
                _originals.Files[input.Name] = input;
            }
        }

        return ContextTypes.Load(_originals, type);
    }

    public void Use(Assembly assembly)
    {
        var context = AssemblyLoadContext.GetLoadContext(assembly);
        if (context == _context)
        {
            return;
        }

        locator.Use(assembly);
        foreach (var (name, file) in (context as WovenContext)?.Files ?? [])
        {
            locator.Images.TryAdd(name, file.Image);
        }
    }

    public void Unload()
    {
        _originals?.Unload();
        if (_context is { IsCollectible: true })
        {
            _context.Unload();
        }
    }
}
