// The bundler gives each of these as its text.
declare module "*.scrib";
declare module "*.mwscript";
declare module "*.mwtest";
declare module "*.decl";
declare module "*.toml";
