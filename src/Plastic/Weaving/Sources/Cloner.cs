using Mono.Cecil;
using Mono.Cecil.Cil;
using Plastic.Extensibility;
using Plastic.Reading;
using Plastic.Weaving.Emit;

namespace Plastic.Weaving.Sources;

/// <summary>Copies types and methods from a compiled module into the woven one. Everything is declared first, since the parts refer to each other.</summary>
internal sealed class Cloner(Importer importer, ModuleDefinition source)
{
    private readonly Dictionary<TypeReference, TypeDefinition> _types = [];
    private readonly Dictionary<(TypeReference, string), string> _names = [];
    private readonly List<Action> _signatures = [];
    private readonly List<Action> _contents = [];

    public bool IsMapped(TypeDefinition type) => _types.ContainsKey(type);

    public void Map(TypeDefinition from, TypeDefinition to) => _types[from] = to;

    public void Rename(IMemberDefinition member, string name) => _names[(member.DeclaringType, member.Name)] = name;

    public TypeDefinition Declare(TypeDefinition from, string name, Action<TypeDefinition> add)
    {
        var to = _types[from] = new TypeDefinition("", name, from.Attributes);
        add(to);
        if (from.HasLayoutInfo)
        {
            (to.PackingSize, to.ClassSize) = (from.PackingSize, from.ClassSize);
        }

        _signatures.Add(() =>
        {
            to.BaseType = from.BaseType is null ? null : Type(from.BaseType);
            Generics.Copy(from.GenericParameters, to, Type);
            from.Interfaces.ToList()
                .ForEach(implemented =>
                    to.Interfaces.Add(new InterfaceImplementation(Type(implemented.InterfaceType)))
                );
            foreach (var field in from.Fields)
            {
                to.Fields.Add(new FieldDefinition(field.Name, field.Attributes, Type(field.FieldType)));
                if (field.InitialValue.Length > 0)
                {
                    to.Fields[^1].InitialValue = field.InitialValue;
                }
            }
        });
        var methods = from.Methods.ToDictionary(method => method, method => Declare(method, method.Name, to));
        from.NestedTypes.ToList().ForEach(nested => Declare(nested, nested.Name, to.NestedTypes.Add));
        _contents.Add(() =>
        {
            CopyAttributes(from, to);
            foreach (var property in from.Properties)
            {
                to.Properties.Add(
                    new PropertyDefinition(property.Name, property.Attributes, Type(property.PropertyType))
                    {
                        GetMethod = property.GetMethod is null ? null : methods[property.GetMethod],
                        SetMethod = property.SetMethod is null ? null : methods[property.SetMethod],
                    }
                );
            }
        });
        return to;
    }

    public MethodDefinition Declare(MethodDefinition from, string name, TypeDefinition owner)
    {
        var to = new MethodDefinition(name, from.Attributes, importer.Core.Void)
        {
            ImplAttributes = from.ImplAttributes,
        };
        owner.Methods.Add(to);
        Rename(from, name);
        _signatures.Add(() =>
        {
            to.ReturnType = Type(from.ReturnType);
            Generics.Copy(from.GenericParameters, to, Type);
            from.Parameters.ToList()
                .ForEach(parameter =>
                    to.Parameters.Add(
                        new ParameterDefinition(
                            parameter.Name,
                            parameter.Attributes & (ParameterAttributes.In | ParameterAttributes.Out),
                            Type(parameter.ParameterType)
                        )
                    )
                );
        });
        _contents.Add(() =>
        {
            CopyAttributes(from, to);
            from.Overrides.ToList().ForEach(implemented => to.Overrides.Add(Method(implemented)));
            if (from.HasBody)
            {
                CopyBody(from.Body, to);
            }
        });
        return to;
    }

    public void Finish()
    {
        _signatures.ForEach(step => step());
        _contents.ForEach(step => step());
    }

    private TypeReference Type(TypeReference type) => Generics.Rebuild(type, leaf => leaf switch
            {
                GenericParameter parameter => importer.Parameter(
                    parameter.Type == GenericParameterType.Method,
                    parameter.Position
                ),
                _ => _types.GetValueOrDefault(leaf)
                    ?? importer.Named(FileLocalNames.Real(Describer.ClrName(leaf)), Describer.AssemblyOf(leaf)),
            });

    private string NameOf(MemberReference member) =>
        _names.GetValueOrDefault((member.DeclaringType.GetElementType(), member.Name))
        ?? (member.DeclaringType.Scope == source ? member.Name : member.Name.Replace(SourceUnit.Dollar, '$'));

    private MethodReference Method(MethodReference method)
    {
        if (method is GenericInstanceMethod instance)
        {
            return Generics.Instantiate(Method(instance.ElementMethod), instance.GenericArguments.Select(Type));
        }

        var reference = Generics.Reference(Type(method.DeclaringType), method, Type);
        reference.Name = NameOf(method);
        return Importer.PreferDefinition(reference);
    }

    private CallSite Site(CallSite site)
    {
        var copy = new CallSite(Type(site.ReturnType))
        {
            CallingConvention = site.CallingConvention,
            HasThis = site.HasThis,
        };
        site.Parameters.ToList()
            .ForEach(parameter => copy.Parameters.Add(new ParameterDefinition(Type(parameter.ParameterType))));
        return copy;
    }

    // Those that the compiler embeds for its own annotations mean nothing at run time.
    private void CopyAttributes(ICustomAttributeProvider from, ICustomAttributeProvider to)
    {
        foreach (var attribute in from.CustomAttributes.Where(attribute => attribute.AttributeType.Scope != source))
        {
            var namesType = attribute.Constructor.Parameters is [{ ParameterType.FullName: "System.Type" }];
            to.CustomAttributes.Add(
                !namesType
                    ? new CustomAttribute(Method(attribute.Constructor), attribute.GetBlob())
                    : new CustomAttribute(Method(attribute.Constructor))
                    {
                        ConstructorArguments =
                        {
                            new CustomAttributeArgument(
                                importer.Type(typeof(Type)),
                                Type((TypeReference)attribute.ConstructorArguments[0].Value)
                            ),
                        },
                    }
            );
        }
    }

    private void CopyBody(MethodBody from, MethodDefinition to)
    {
        var il = new Emitter(to);
        var locals = from.Variables.Select(variable => il.Local(Type(variable.VariableType))).ToList();
        var copies = from.Instructions.ToDictionary(
            instruction => instruction,
            instruction => il.Op(instruction.OpCode).Last
        );
        il.Body.InitLocals = true;
        foreach (var (instruction, copy) in copies)
        {
            copy.Operand = instruction.Operand switch
            {
                Instruction target => copies[target],
                Instruction[] targets => Array.ConvertAll(targets, target => copies[target]),
                VariableDefinition variable => locals[variable.Index],
                ParameterDefinition parameter => parameter.Index < 0
                    ? il.Body.ThisParameter
                    : to.Parameters[parameter.Index],
                TypeReference type => Type(type),
                MethodReference method => Method(method),
                FieldReference field => Importer.PreferDefinition(
                    new FieldReference(NameOf(field), Type(field.FieldType), Type(field.DeclaringType))
                ),
                CallSite site => Site(site),
                var constant => constant,
            };
        }

        Instruction? Copy(Instruction? instruction) => instruction is null ? null : copies[instruction];
        foreach (var handler in from.ExceptionHandlers)
        {
            il.Body.ExceptionHandlers.Add(
                new ExceptionHandler(handler.HandlerType)
                {
                    TryStart = Copy(handler.TryStart),
                    TryEnd = Copy(handler.TryEnd),
                    FilterStart = Copy(handler.FilterStart),
                    HandlerStart = Copy(handler.HandlerStart),
                    HandlerEnd = Copy(handler.HandlerEnd),
                    CatchType = handler.CatchType is null ? null : Type(handler.CatchType),
                }
            );
        }
    }
}
