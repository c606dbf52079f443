using System.Reflection;
using Mono.Cecil;
using Plastic.Plans;
using Plastic.Weaving.Emit;

namespace Plastic.Weaving;

/// <summary>
/// Declares what the workers introduced, without bodies.
/// <code>
/// class Cart { }   becomes   class Cart : IAudited { int _calls; public virtual int Calls { get; } }
/// </code>
/// </summary>
internal static class MemberPass
{
    public static void Run(WeaveContext weave)
    {
        weave.ForEachClass(Declare);

        // Apart, since an interface's method may be found only when every class has its members.
        weave.ForEachClass(woven =>
        {
            foreach (var (plan, method) in woven.Methods.Where(pair => pair.Key.Implements is not null))
            {
                method.Overrides.Add(woven.Importer.Method(plan.Implements! with { TypeArguments = [] }));
            }
        });
    }

    private static void Declare(WovenClass woven)
    {
        var (type, importer) = (woven.Type, woven.Importer);
        woven.Plan.Interfaces.ForEach(contract =>
            type.Interfaces.Add(new InterfaceImplementation(importer.Type(contract)))
        );
        foreach (
            var plan in woven.Plan.Fields.Where(plan =>
                plan.IsIntroduced || plan.IsIntercepted || plan.RemovedBy is not null
            )
        )
        {
            woven.Fields[plan] = plan.IsIntroduced
                ? Field(woven, plan)
                : type.Fields.First(field => field.Name == plan.Facts.StorageName);
        }

        foreach (var plan in woven.Plan.Methods)
        {
            var method = woven.Methods[plan] = plan.IsIntroduced
                ? Members.Declare(plan.Facts, importer)
                : (MethodDefinition)type.Module.LookupToken(plan.Facts.Token);
            if (plan.IsIntroduced)
            {
                type.Methods.Add(importer.Marks.Introduced(method, method.IsPrivate));
                Array.ForEach(plan.Facts.Throws, thrown => method.CustomAttributes.Add(Throws(importer, thrown)));
            }
            else
            {
                method.Attributes = (Mono.Cecil.MethodAttributes)plan.Facts.Flags;
            }
        }

        woven.Plan.Groups.ForEach(group => Group(woven, group));
    }

    private static CustomAttribute Throws(Importer importer, Model.TypeRef thrown) =>
        new(importer.Method(typeof(Abstractions.ThrowsAttribute), ".ctor"))
        {
            ConstructorArguments = { new CustomAttributeArgument(importer.Type(typeof(Type)), importer.Type(thrown)) },
        };

    private static FieldDefinition Field(WovenClass woven, FieldPlan plan)
    {
        var field = new FieldDefinition(
            plan.Facts.Name,
            (Mono.Cecil.FieldAttributes)plan.Facts.Flags,
            woven.Importer.Type(plan.Facts.Type)
        )
        {
            IsNotSerialized = true,
        };
        woven.Type.Fields.Add(
            woven.Importer.Marks.Introduced(field, field.IsPrivate || plan.Injection?.Kind == InjectionKind.Resources)
        );
        return field;
    }

    private static void Group(WovenClass woven, GroupPlan group)
    {
        var (first, second) = (
            group.First is null ? null : woven.Methods[group.First],
            group.Second is null ? null : woven.Methods[group.Second]
        );
        if (group.IsEvent)
        {
            woven.Type.Events.Add(
                new EventDefinition(group.Name, 0, (first ?? second)!.Parameters[0].ParameterType)
                {
                    AddMethod = first,
                    RemoveMethod = second,
                }
            );
            return;
        }

        var type = first?.ReturnType ?? second!.Parameters[^1].ParameterType;
        var property = new PropertyDefinition(group.Name, 0, type)
        {
            GetMethod = first,
            SetMethod = second,
            HasThis = true,
        };
        woven.Type.Properties.Add(woven.Importer.Marks.Introduced(property, isPrivate: false));

        // C# knows an indexer by this attribute.
        if (property.HasParameters && !Reading.Describer.Has(woven.Type, nameof(DefaultMemberAttribute)))
        {
            woven.Type.CustomAttributes.Add(
                woven.Importer.Marks.WithStrings(typeof(DefaultMemberAttribute), group.Name)
            );
        }
    }
}
