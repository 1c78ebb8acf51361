import { EventEmitter } from 'events';
import wave from './images/wave.svg';
import './index.css';

const tides = new EventEmitter();

tides.on('high', (time) => {
  document.body.innerHTML = `<img src="${wave}" alt=""> High tide at ${time}`;
});
tides.emit('high', '06:42');
