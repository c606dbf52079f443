using Mono.Cecil;
using Mono.Cecil.Cil;
using Plastic.Extensibility;
using Plastic.Reading;
using Plastic.Weaving.Emit;

namespace Plastic.Weaving.Sources;

/// <summary>
/// Copies types and methods from a compiled module into the woven one. The copies refer to each other, so all are
/// declared first, and <see cref="Finish"/> fills them in.
/// </summary>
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
        var to = new TypeDefinition("", name, from.Attributes);
        Map(from, to);
        add(to);
        if (from.HasLayoutInfo)
        {
            to.PackingSize = from.PackingSize;
            to.ClassSize = from.ClassSize;
        }

        _signatures.Add(() => CopyShape(from, to));
        var methods = from.Methods.ToDictionary(method => method, method => Declare(method, method.Name, to));
        foreach (var nested in from.NestedTypes)
        {
            Declare(nested, nested.Name, to.NestedTypes.Add);
        }

        _contents.Add(() => CopyAttributes(from, to));
        _contents.Add(() => CopyProperties(from, to, methods));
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
        _signatures.Add(() => CopySignature(from, to));
        _contents.Add(() => CopyContents(from, to));
        return to;
    }

    public void Finish()
    {
        foreach (var step in _signatures.Concat(_contents))
        {
            step();
        }
    }

    /// <summary>Copies a type's base, type parameters, interfaces and fields.</summary>
    private void CopyShape(TypeDefinition from, TypeDefinition to)
    {
        to.BaseType = from.BaseType is null ? null : Type(from.BaseType);
        Generics.Copy(from.GenericParameters, to, Type);
        foreach (var implemented in from.Interfaces)
        {
            to.Interfaces.Add(new InterfaceImplementation(Type(implemented.InterfaceType)));
        }

        foreach (var field in from.Fields)
        {
            var copy = new FieldDefinition(field.Name, field.Attributes, Type(field.FieldType));
            to.Fields.Add(copy);
            if (field.InitialValue.Length > 0)
            {
                copy.InitialValue = field.InitialValue;
            }
        }
    }

    private void CopyProperties(
        TypeDefinition from,
        TypeDefinition to,
        Dictionary<MethodDefinition, MethodDefinition> methods
    )
    {
        foreach (var property in from.Properties)
        {
            var copy = new PropertyDefinition(property.Name, property.Attributes, Type(property.PropertyType))
            {
                GetMethod = property.GetMethod is null ? null : methods[property.GetMethod],
                SetMethod = property.SetMethod is null ? null : methods[property.SetMethod],
            };
            to.Properties.Add(copy);
        }
    }

    private void CopySignature(MethodDefinition from, MethodDefinition to)
    {
        to.ReturnType = Type(from.ReturnType);
        Generics.Copy(from.GenericParameters, to, Type);
        foreach (var parameter in from.Parameters)
        {
            var direction = parameter.Attributes & (ParameterAttributes.In | ParameterAttributes.Out);
            to.Parameters.Add(new ParameterDefinition(parameter.Name, direction, Type(parameter.ParameterType)));
        }
    }

    private void CopyContents(MethodDefinition from, MethodDefinition to)
    {
        CopyAttributes(from, to);
        foreach (var implemented in from.Overrides)
        {
            to.Overrides.Add(Method(implemented));
        }

        if (from.HasBody)
        {
            CopyBody(from.Body, to);
        }
    }

    private TypeReference Type(TypeReference type) => Generics.Rebuild(type, SimpleType);

    private TypeReference SimpleType(TypeReference type)
    {
        if (type is GenericParameter parameter)
        {
            return importer.Parameter(parameter.Type == GenericParameterType.Method, parameter.Position);
        }

        return _types.GetValueOrDefault(type)
            ?? importer.Named(FileLocalNames.Real(Describer.ClrName(type)), Describer.AssemblyOf(type));
    }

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

    private CallSite IndirectCall(CallSite site)
    {
        var copy = new CallSite(Type(site.ReturnType))
        {
            CallingConvention = site.CallingConvention,
            HasThis = site.HasThis,
        };
        foreach (var parameter in site.Parameters)
        {
            copy.Parameters.Add(new ParameterDefinition(Type(parameter.ParameterType)));
        }

        return copy;
    }

    // Attributes that the compiled module declares itself are the compiler's annotations, which mean nothing at run
    // time.
    private void CopyAttributes(ICustomAttributeProvider from, ICustomAttributeProvider to)
    {
        foreach (var attribute in from.CustomAttributes.Where(attribute => attribute.AttributeType.Scope != source))
        {
            to.CustomAttributes.Add(Attribute(attribute));
        }
    }

    private CustomAttribute Attribute(CustomAttribute attribute)
    {
        var constructor = Method(attribute.Constructor);
        if (attribute.Constructor.Parameters is not [{ ParameterType.FullName: "System.Type" }])
        {
            return new CustomAttribute(constructor, attribute.GetBlob());
        }

        // The argument may name a state machine, which has moved too.
        var type = importer.Type(typeof(Type));
        var argument = new CustomAttributeArgument(type, Type((TypeReference)attribute.ConstructorArguments[0].Value));
        return new CustomAttribute(constructor) { ConstructorArguments = { argument } };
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
                CallSite site => IndirectCall(site),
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
