/** A property as a profile states it: flags and enumerants are bigints, structures such as extents are records. */
export type PropertyValue =
  | bigint
  | boolean
  | number
  | string
  | readonly PropertyValue[]
  | { readonly [member: string]: PropertyValue | undefined };

/**
 * A device, or a class of devices, that the code must run on.
 *
 * A target tells what is supported, while rules ask what is enabled. So `true` never proves that a feature is on,
 * but `false` proves that it cannot be relied on. `undefined` always means unknown, and must yield no finding.
 */
export interface Target {
  /** The name for messages: the device's name for a device export, else the profile's. */
  readonly name: string;
  /**
   * `device`: one real device, exported by `vulkaninfo`. `false` means "does not support".
   * `floor`: what a class of devices guarantees. `false` means "does not guarantee", and a message should say so.
   */
  readonly kind: 'device' | 'floor';
  readonly apiVersion: ApiVersion;
  /**
   * A feature by its member name, such as `multiview`, in whichever structure the profile states it.
   * Features that the API version or a listed extension makes mandatory count. One that is absent is `false`.
   * Unknown: a name that is no feature in the registry and that the profile does not state.
   */
  feature(name: string): boolean | undefined;
  /**
   * An extension, or a core version spelled `VK_VERSION_1_2`. An extension counts if it is listed or was promoted to
   * the target's API version. Unknown: an unlisted instance extension, since profiles describe devices.
   */
  extension(name: string): boolean | undefined;
  /**
   * Whether some version or extension of the target brings this enumerant, structure or command, under any of its
   * spellings. It does not ask for the feature that using it may also need. Unknown: a name that the registry lacks.
   */
  provides(name: string): boolean | undefined;
  /** A numeric property by its member name, such as `maxColorAttachments`. Unknown unless the profile states it. */
  limit(name: string): number | undefined;
  /**
   * Any property by its member name: `supportedDepthResolveModes` is a bigint, `independentResolve` a boolean,
   * `maxFragmentShadingRateAttachmentTexelSize` is `{ width, height }`. Unknown unless the profile states it.
   */
  property(name: string): PropertyValue | undefined;
  /**
   * The format's potential features, as `VkFormatFeatureFlagBits2`: the union over linear and optimal tiling.
   * A device export that lists formats gives `0n` for one that it leaves out. A floor gives `undefined` for a format
   * that it leaves out, and for a listed one only the guaranteed bits: a device may well have more.
   */
  formatFeatures(format: bigint): bigint | undefined;
}

export interface ApiVersion {
  readonly major: number;
  readonly minor: number;
  readonly patch: number;
}
