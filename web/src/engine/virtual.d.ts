declare module "virtual:engine" {
  const compressedInBase64: string;
  export default compressedInBase64;
}
