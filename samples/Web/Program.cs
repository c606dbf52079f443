using Plastic;
using Web;

[assembly: PlasticModule(typeof(Setup))]

Site.Create(args).Run();
