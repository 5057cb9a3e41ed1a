import { list, makeSvg, set } from './dom.js';
import { isBlamed } from './messages.js';
import { items, title } from './railway.js';
import { scene } from './scene.js';

const LetterWidth = 6.7;
const LongestTrainName = 12;
const Lies = ['normal', 'reverse'];

/** A location's diagram as the server drew it, with the scene painted on. */
export class Diagram {
  /** Gives null for a location that has no track, or if the server does not answer. */
  static load(location) {
    // The page's policy lets no script parse a string as markup, so the browser is left to read the document itself.
    return new Promise(resolve => {
      const request = new XMLHttpRequest();
      request.open('GET', `/panel/diagram?location=${encodeURIComponent(location)}`);
      request.responseType = 'document';
      request.addEventListener('loadend', () => resolve(request.status === 200 ? new Diagram(document.adoptNode(request.response.documentElement)) : null));
      request.send();
    });
  }

  constructor(svg) {
    this.svg = svg;
    ({ width: this.width, height: this.height } = svg.viewBox.baseVal);
    this.groups = new Map([...svg.querySelectorAll('[data-item]')].map(group => [group.dataset.item, group]));
    this.rails = [...svg.querySelectorAll('.rail:is([data-normal], [data-reverse])')].map(rail => ({
      rail,
      against: Lies.flatMap((lie, index) => (rail.dataset[lie]?.split('\n') ?? []).map(points => [points, Lies[1 - index]])),
    }));
    this.trains = svg.appendChild(makeSvg('g'));
    this.paint();
  }

  resize(scale) {
    set(this.svg, 'width', Math.floor(this.width * scale));
    set(this.svg, 'height', Math.floor(this.height * scale));
  }

  paint() {
    for (const [path, group] of this.groups) {
      const item = items.get(path);
      const [state, routed, mark] = [item.isShown ? scene.state(path) : null, scene.get(`routed:${path}`), scene.get(`mark:${path}`)];
      set(group, 'data-state', state);
      set(group, 'data-routed', routed);
      set(group, 'data-mark', mark);
      set(group, 'data-blamed', isBlamed(path));
      set(group, 'aria-label', [title(item), state, routed && 'in a route', mark].filter(part => part).join(', '));
    }

    // Lights follow the points as they are detected. While they are not, both legs are lit.
    for (const { rail, against } of this.rails) {
      const blade = rail.dataset.blade && scene.state(rail.dataset.blade);
      rail.classList.toggle('aside', against.some(([points, lie]) => scene.state(points) === lie));
      rail.classList.toggle('open', Boolean(blade) && blade !== rail.dataset.lie && [...Lies, 'failed'].includes(blade));
      rail.classList.toggle('loose', blade === 'moving');
      rail.classList.toggle('doubtful', blade === 'unknown');
    }

    list(this.trains, scene.all('train').filter(([, train]) => this.groups.has(train.head)), ([name, train]) => this.describer(name, train));
  }

  describer(name, train) {
    const text = name.slice(0, LongestTrainName) + ({ wrecked: ' WRECKED', unknown: '?' }[train.state] ?? '');
    const width = text.length * LetterWidth + 8;
    return makeSvg('g', { class: 'train', role: 'img', 'aria-label': `train ${name}, ${train.state}`, transform: `translate(${this.groups.get(train.head).dataset.berth})` },
      makeSvg('rect', { x: -width / 2, y: -7, width, height: 14, rx: 2 }),
      makeSvg('text', { y: 4 }, text));
  }
}
