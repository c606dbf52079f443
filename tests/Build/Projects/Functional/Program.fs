namespace Parts

type Numbers() =
    member this.IsEven(n: int) : bool = if n = 0 then true else this.IsOdd(n - 1)
    member this.IsOdd(n: int) : bool = if n = 0 then false else this.IsEven(n - 1)
    member this.Sum(n: int, next: int64 -> int64) : int64 =
        if n = 0 then next 0L else this.Sum(n - 1, fun total -> next (total + int64 n))
    [<System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.NoInlining)>]
    member this.Start(n: int) : bool = this.IsEven n

namespace Functional

open System
open Plastic

type Setup() =
    interface IPlasticModule with
        member _.Configure(builder) =
            let advise (target: IPlasticClass) =
                for method in Seq.append target.Methods target.StaticMethods do
                    if method.CanAdvise then
                        let name = method.Description.MethodName
                        method.AddAdvice(fun (call: IMethodInvocation) ->
                            if name = "Start" then Console.WriteLine "advised"
                            call.Proceed() |> ignore)
                        |> ignore

            builder.AddNamespace("Parts").AddTransformer(Action<IPlasticClass> advise) |> ignore

module Program =
    [<assembly: PlasticModule(typeof<Setup>)>]
    do ()

    [<EntryPoint>]
    let main _ =
        let numbers = Parts.Numbers()
        Console.WriteLine(numbers.Start 5_000_000)
        Console.WriteLine(numbers.Sum(1_000_000, id))
        0
