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

        // In a second round, because the implemented method may itself have been introduced in the first.
        weave.ForEachClass(woven =>
        {
            foreach (var (plan, method) in woven.Methods.Where(pair => pair.Key.Implements is not null))
            {
                method.Overrides.Add(woven.Importer.Method(plan.Implements! with { TypeArguments = [] }));
            }

            foreach (var (plan, method) in woven.Methods.Where(pair => pair.Key.Imitates is not null))
            {
                var model = woven.Importer.Method(plan.Imitates! with { TypeArguments = [] }).Resolve();
                new SignatureDetails(woven.Importer, weave.Catalog).Copy(model, method);
            }
        });
    }

    private static void Declare(WovenClass woven)
    {
        foreach (var contract in woven.Plan.Interfaces)
        {
            woven.Type.Interfaces.Add(new InterfaceImplementation(woven.Importer.Type(contract)));
        }

        foreach (var plan in woven.Plan.Fields)
        {
            if (plan.IsIntroduced)
            {
                woven.Fields[plan] = AddField(woven, plan);
            }
            else if (plan.IsIntercepted || plan.RemovedBy is not null)
            {
                woven.Fields[plan] = woven.Type.Fields.First(field => field.Name == plan.Facts.StorageName);
            }
        }

        foreach (var plan in woven.Plan.Methods.Concat(woven.Plan.Constructors))
        {
            woven.Methods[plan] = plan.IsIntroduced ? AddMethod(woven, plan) : UpdateMethod(woven, plan);
        }

        foreach (var group in woven.Plan.Groups)
        {
            AddGroup(woven, group);
        }
    }

    private static MethodDefinition AddMethod(WovenClass woven, MethodPlan plan)
    {
        var method = Members.Declare(plan.Facts, woven.Importer);
        woven.Type.Methods.Add(woven.Importer.Marks.Introduced(method, method.IsPrivate));
        foreach (var thrown in plan.Facts.Throws)
        {
            method.CustomAttributes.Add(Throws(woven.Importer, thrown));
        }

        return method;
    }

    /// <summary>Finds a method of the user's, and gives it the planned flags: it may have become virtual.</summary>
    private static MethodDefinition UpdateMethod(WovenClass woven, MethodPlan plan)
    {
        var method = (MethodDefinition)woven.Type.Module.LookupToken(plan.Facts.Token);
        method.Attributes = (Mono.Cecil.MethodAttributes)plan.Facts.Flags;
        return method;
    }

    private static CustomAttribute Throws(Importer importer, Model.TypeRef thrown) =>
        new(importer.Method(typeof(Abstractions.ThrowsAttribute), ".ctor"))
        {
            ConstructorArguments = { new CustomAttributeArgument(importer.Type(typeof(Type)), importer.Type(thrown)) },
        };

    private static FieldDefinition AddField(WovenClass woven, FieldPlan plan)
    {
        var field = new FieldDefinition(
            plan.Facts.Name,
            (Mono.Cecil.FieldAttributes)plan.Facts.Flags,
            woven.Importer.Type(plan.Facts.Type)
        )
        {
            IsNotSerialized = true,
        };
        var isHidden = field.IsPrivate || plan.Injection?.Kind == InjectionKind.Resources;
        woven.Type.Fields.Add(woven.Importer.Marks.Introduced(field, isHidden));
        return field;
    }

    /// <summary>Adds a property or an event.</summary>
    private static void AddGroup(WovenClass woven, GroupPlan group)
    {
        var first = group.First is null ? null : woven.Methods[group.First];
        var second = group.Second is null ? null : woven.Methods[group.Second];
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
