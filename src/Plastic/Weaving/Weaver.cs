using Plastic.Model;
using Plastic.Plans;
using Plastic.Reading;
using Plastic.Weaving.Advice;
using Plastic.Weaving.Fields;
using Plastic.Weaving.Handles;
using Plastic.Weaving.Sources;

namespace Plastic.Weaving;

/// <summary>Applies plans to a fresh reading of the input assemblies.</summary>
internal static class Weaver
{
    /// <summary>The passes, in order. Each sees every class, bases before subclasses.</summary>
    private static readonly Action<WeaveContext>[] Passes =
    [
        // First, so that all later code can refer to introduced members.
        MemberPass.Run,
        EndpointPass.Run,
        // Before any code moves, so that the annotations move with it.
        PropertyAnnotationPass.Run,
        // Text is compiled against the classes as planned, and arrives as private methods.
        SourcePass.Run,
        // Puts each method's code in place. Replaced bodies are gone after this, so their accesses no longer count.
        BodyPass.Run,
        // Contexts and injections, which the field accessors need.
        InstanceStatePass.Run,
        // Rewrites all code that is not marked raw. It tells initialisers by their place, so constructors are still as written.
        FieldPass.Run,
        ConstructorPass.Run,
        FactoryPass.Run,
        ResourcesPass.Run,
        AttributeCallPass.Run,
        // Last of the changes to code, so that advice wraps everything else.
        AdvicePass.Run,
        // After FieldPass, whose accessors it calls, and which must not redirect its raw accesses.
        HandlePass.Run,
        // These mark what all the others have added.
        EventSourcePass.Run,
        TrimmingPass.Run,
        AssemblyPass.Run,
    ];

    /// <summary>Returns the weave, whose problems the caller must check before it writes anything.</summary>
    public static WeaveContext Run(
        AssemblyCatalog read,
        TypeResolver resolver,
        IReadOnlyList<ClassPlan> plans,
        TransformationOptions options
    )
    {
        var fresh = new AssemblyCatalog(read.Files, read.Locator, read);
        var weave = new WeaveContext(fresh, read, resolver, plans, options);
        foreach (var pass in Passes)
        {
            pass(weave);
        }

        return weave;
    }
}
