import type { ComponentData } from '../../../schemas/bbn-settings.js';
import { compileExpression } from '../../numerics/expression/compile.js';
import { aboutSetting } from '../../validate.js';
import type { Component, Epoch } from './component.js';
import {
  darkDensity,
  darkDensityOf,
  darkEntropy,
  darkEntropyFromInjection,
  injectionOf,
  reheating,
} from './dark-sector.js';
import { decayingScalar, wimp } from './particles.js';

export function isData(component: Component | ComponentData): component is ComponentData {
  return 'type' in component;
}

export function nameOf(component: Component | ComponentData): string {
  return component.name ?? (component as ComponentData).type;
}

/** A component whose density and heating are formulas in T, Tnu, a, its parameters and, for the heating, H. */
function fromFormulas(name: string, data: Extract<ComponentData, { type: 'formula' }>): Component {
  const { parameters = {}, density = 0, heating = 0 } = data;
  const [names, values] = [['T', 'Tnu', 'a', ...Object.keys(parameters)], Object.values(parameters)];
  const densityOf = compileExpression(String(density), names);
  const heatingOf = compileExpression(String(heating), [...names, 'H']);
  const at = ({ T, neutrinoT, a }: Epoch): number[] => [T, neutrinoT, a, ...values];
  return {
    name,
    share: (epoch) => ({ density: densityOf(...at(epoch)) }),
    heating: (epoch, hubble) => heatingOf(...at(epoch), hubble),
  };
}

function built(data: ComponentData, extraDensity: (T: number) => number): Component {
  const name = nameOf(data);
  switch (data.type) {
    case 'dark-density':
      return darkDensity(name, data, data.coupled ?? false);
    case 'dark-entropy':
      return darkEntropy(name, data);
    case 'dark-entropy-injection':
      return darkEntropyFromInjection(injectionOf(data), { name, cut: data.cut, darkDensity: extraDensity });
    case 'reheating':
      return reheating(name, data);
    case 'scalar':
      return decayingScalar(name, data);
    case 'wimp':
      return wimp(name, data);
    case 'formula':
      return fromFormulas(name, data);
  }
}

/** The components that the data describe, and the user's own as they are. */
export function buildComponents(components: readonly (Component | ComponentData)[]): Component[] {
  const densities = components.flatMap((one) => (isData(one) && one.type === 'dark-density' ? darkDensityOf(one) : []));
  const extraDensity = (T: number): number => densities.reduce((sum, density) => sum + density(T), 0);
  return components.map((one, k) =>
    isData(one) ? aboutSetting(['components', k], () => built(one, extraDensity)) : one,
  );
}
