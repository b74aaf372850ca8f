import { column } from 'kindling-rdd/logs';

export const SCORES = {
  columns: {
    group: column.text({ names: ['class', 'class name', 'category', 'team', 'key', 'name', '班级', '分组'] }),
    score: column.number({ names: ['points', 'mark', 'grade', 'value', '分数', '成绩'] }),
  },
};
